{{/* After SIGTERM the service has time for one whole search, and then to publish and commit. */}}
{{- define "evenkeel.shutdownSeconds" -}}
{{ add .Values.planning.budgetCeilingSeconds 15 }}
{{- end }}

{{/* The plain variables, by name. An empty one is left out. */}}
{{- define "evenkeel.settings" -}}
{{- with .Values.kafka }}
EVENKEEL_KAFKA_BROKERS: {{ join "," .brokers | quote }}
EVENKEEL_KAFKA_GROUP: {{ .group | quote }}
{{- range $role, $topic := .topics }}
EVENKEEL_KAFKA_{{ upper $role }}_TOPIC: {{ $topic | quote }}
{{- end }}
EVENKEEL_KAFKA_CREATE_TOPICS: {{ .createTopics | quote }}
EVENKEEL_KAFKA_PARTITIONS: {{ int64 .partitions | quote }}
EVENKEEL_KAFKA_REPLICATION: {{ int64 .replication | quote }}
EVENKEEL_KAFKA_SASL_MECHANISM: {{ .sasl.mechanism | quote }}
EVENKEEL_KAFKA_SASL_AWS_REGION: {{ .sasl.awsRegion | quote }}
{{- with .sasl.oauth }}
{{- $extensions := list }}
{{- range $name, $value := .extensions }}
{{- $extensions = append $extensions (printf "%s=%s" $name $value) }}
{{- end }}
EVENKEEL_KAFKA_SASL_OAUTH_TOKEN_URL: {{ .tokenUrl | quote }}
EVENKEEL_KAFKA_SASL_OAUTH_SCOPES: {{ join "," .scopes | quote }}
EVENKEEL_KAFKA_SASL_OAUTH_AUDIENCE: {{ .audience | quote }}
EVENKEEL_KAFKA_SASL_OAUTH_EXTENSIONS: {{ join "," $extensions | quote }}
{{- end }}
EVENKEEL_KAFKA_TLS_ENABLED: {{ if or .tls.enabled .tls.existingSecret }}"true"{{ end }}
EVENKEEL_KAFKA_TLS_SERVER_NAME: {{ .tls.serverName | quote }}
{{- end }}
{{- with .Values.redis }}
{{- if not .urlKey }}
EVENKEEL_REDIS_URL: {{ .url | quote }}
{{- end }}
EVENKEEL_REDIS_MODE: {{ .mode | quote }}
EVENKEEL_REDIS_USERNAME: {{ .username | quote }}
EVENKEEL_REDIS_SENTINEL_MASTER: {{ .sentinel.master | quote }}
EVENKEEL_REDIS_SENTINEL_USERNAME: {{ .sentinel.username | quote }}
EVENKEEL_REDIS_TLS_ENABLED: {{ if or .tls.enabled .tls.existingSecret }}"true"{{ end }}
EVENKEEL_REDIS_TLS_SERVER_NAME: {{ .tls.serverName | quote }}
{{- end }}
EVENKEEL_DEFAULT_BUDGET: {{ int64 .Values.planning.budgetMilliseconds }}ms
EVENKEEL_BUDGET_CEILING: {{ int64 .Values.planning.budgetCeilingSeconds }}s
EVENKEEL_REFINE_CEILING: {{ if not (kindIs "invalid" .Values.planning.refineCeilingSeconds) }}{{ int64 .Values.planning.refineCeilingSeconds }}s{{ end }}
EVENKEEL_SHUTDOWN_GRACE: {{ include "evenkeel.shutdownSeconds" . }}s
EVENKEEL_LOG_LEVEL: {{ .Values.log.level | quote }}
EVENKEEL_LOG_FORMAT: {{ .Values.log.format | quote }}
EVENKEEL_OPS_ADDR: ":9090"
EVENKEEL_OPS_PPROF: {{ .Values.pprof | quote }}
{{- if .Values.web.enabled }}
EVENKEEL_WEB_ADDR: ":8080"
EVENKEEL_WEB_PUBLIC: {{ .Values.web.public | quote }}
EVENKEEL_WEB_ACTIONS: {{ if .Values.web.actions }}"true"{{ end }}
{{- end }}
{{- range $name, $file := include "evenkeel.secretFiles" . | fromYaml }}
{{ $name }}: {{ include "evenkeel.secretsFolder" $ }}/{{ $file.path }}
{{- end }}
{{- if .Values.otel.endpoint }}
OTEL_EXPORTER_OTLP_ENDPOINT: {{ .Values.otel.endpoint | quote }}
OTEL_EXPORTER_OTLP_PROTOCOL: {{ .Values.otel.protocol | quote }}
OTEL_METRICS_EXPORTER: {{ ternary "otlp" "none" .Values.otel.metrics }}
OTEL_TRACES_SAMPLER: parentbased_traceidratio
OTEL_TRACES_SAMPLER_ARG: {{ .Values.otel.sampleRatio | quote }}
OTEL_RESOURCE_ATTRIBUTES: k8s.namespace.name={{ .Release.Namespace }},k8s.pod.name=$(POD_NAME),service.instance.id=$(POD_NAME)
{{- end }}
{{- $memory := dig "limits" "memory" "" .Values.resources | toString }}
{{- if regexMatch "^[0-9.]+[MG]i$" $memory }}
GOMEMLIMIT: {{ mulf (regexFind "^[0-9.]+" $memory) (ternary 1024 1 (hasSuffix "Gi" $memory)) 0.85 | int64 }}MiB
{{- end }}
{{- end }}

{{- define "evenkeel.env" -}}
- name: POD_NAME
  valueFrom:
    fieldRef:
      fieldPath: metadata.name
{{- $settings := include "evenkeel.settings" . | fromYaml }}
{{- range $name, $value := .Values.env }}
{{- /* Through JSON, a large number keeps its digits and does not become 1e+06. */}}
{{- $_ := set $settings $name (ternary $value (toJson $value) (kindIs "string" $value)) }}
{{- end }}
{{- range $name, $value := $settings }}
{{- if $value }}
- name: {{ $name }}
  value: {{ $value | quote }}
{{- end }}
{{- end }}
{{- if .Values.kafka.sasl.existingSecret }}
- name: EVENKEEL_KAFKA_SASL_USERNAME
  valueFrom:
    secretKeyRef:
      name: {{ .Values.kafka.sasl.existingSecret | quote }}
      key: {{ .Values.kafka.sasl.usernameKey | quote }}
{{- end }}
{{- if and .Values.redis.urlKey .Values.redis.passwordKey }}
{{- /* The URL may hold the password, and a mounted key that is missing would keep the pod from starting. */}}
- name: EVENKEEL_REDIS_PASSWORD
  valueFrom:
    secretKeyRef:
      name: {{ .Values.redis.existingSecret | quote }}
      key: {{ .Values.redis.passwordKey | quote }}
      optional: true
{{- end }}
{{- if .Values.otel.existingSecret }}
- name: OTEL_EXPORTER_OTLP_HEADERS
  valueFrom:
    secretKeyRef:
      name: {{ .Values.otel.existingSecret | quote }}
      key: {{ .Values.otel.headersKey | quote }}
{{- end }}
{{- with .Values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end }}
