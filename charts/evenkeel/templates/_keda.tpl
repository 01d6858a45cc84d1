{{/* Not empty if KEDA can share the service's login. A token is issued to the service alone. */}}
{{- define "evenkeel.kedaReadsKafka" -}}
{{- if not (has .Values.kafka.sasl.mechanism (list "OAUTHBEARER" "AWS-MSK-IAM")) }}true{{ end }}
{{- end }}

{{/* The cores that a replica can count on. Kubernetes takes a limit for a missing request. */}}
{{- define "evenkeel.cores" -}}
{{- $cpu := dig "requests" "cpu" (dig "limits" "cpu" "" .Values.resources) .Values.resources | toString }}
{{- divf (trimSuffix "m" $cpu | required "keda.prometheus.address needs resources.requests.cpu") (ternary 1000 1 (hasSuffix "m" $cpu)) }}
{{- end }}

{{/* A trigger that asks for query / threshold replicas. Takes "prometheus", "query" and "threshold". */}}
{{- define "evenkeel.prometheusTrigger" -}}
- type: prometheus
  metadata:
    {{- merge (dict "serverAddress" .prometheus.address "query" .query "threshold" (toString .threshold)) .prometheus.metadata | toYaml | nindent 4 }}
  {{- with .prometheus.authenticationRef }}
  authenticationRef:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
