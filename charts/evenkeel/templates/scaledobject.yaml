{{- if .Values.keda.enabled }}
{{- $kafka := .Values.kafka }}
{{- $keda := .Values.keda }}
{{- $ours := include "evenkeel.series" . }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "evenkeel.metadata" (dict "root" .) | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ include "evenkeel.name" . | quote }}
  minReplicaCount: {{ int64 $keda.minReplicas }}
  maxReplicaCount: {{ int64 $keda.maxReplicas }}
  advanced:
    horizontalPodAutoscalerConfig:
      # KEDA's own name for it adds a prefix, and may pass 63 characters.
      name: {{ include "evenkeel.name" . | quote }}
      behavior:
        scaleDown:
          stabilizationWindowSeconds: {{ int64 $keda.scaleDownAfterSeconds }}
  triggers:
    {{- if include "evenkeel.kedaReadsKafka" . }}
    - type: kafka
      metadata:
        bootstrapServers: {{ join "," $kafka.brokers | quote }}
        consumerGroup: {{ $kafka.group | quote }}
        topic: {{ $kafka.topics.events | quote }}
        lagThreshold: {{ int64 $keda.lagThreshold | quote }}
        offsetResetPolicy: earliest
        # More replicas cannot help a partition that is stuck.
        excludePersistentLag: "true"
        {{- with $kafka.sasl.mechanism }}
        sasl: {{ get (dict "PLAIN" "plaintext" "SCRAM-SHA-256" "scram_sha256" "SCRAM-SHA-512" "scram_sha512") . }}
        {{- end }}
        {{- if or $kafka.tls.enabled $kafka.tls.existingSecret $kafka.tls.serverName }}
        tls: enable
        {{- end }}
      {{- if or $kafka.sasl.existingSecret $kafka.tls.existingSecret }}
      authenticationRef:
        name: {{ include "evenkeel.name" . | quote }}
      {{- end }}
    {{- else }}
    {{- $lag := printf "sum(evenkeel_consumer_lag{%s})" $ours }}
    {{- include "evenkeel.prometheusTrigger" (dict "prometheus" $keda.prometheus "query" $lag "threshold" (int64 $keda.lagThreshold)) | nindent 4 }}
    {{- end }}
    {{- if ($keda.prometheus).address }}
    {{- /* What searches want, unlike the share that they get, does not swing with the number of replicas. */}}
    {{- $cores := printf "%v * sum(rate(evenkeel_search_budget_wanted_seconds_total{%s}[5m]))" ($keda.budgetShare | default 0.2) $ours }}
    {{- include "evenkeel.prometheusTrigger" (dict "prometheus" $keda.prometheus "query" $cores "threshold" (include "evenkeel.cores" .)) | nindent 4 }}
    {{- end }}
{{- end }}
