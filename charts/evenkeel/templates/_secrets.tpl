{{/*
The secrets that are mounted as files: for each variable, its secret and key.
Both the volume and the environment are made from this one table.
*/}}
{{- define "evenkeel.secretFiles" -}}
{{- $kafka := .Values.kafka -}}
{{- $redis := .Values.redis -}}
{{- $wanted := list
  (list "KAFKA_SASL_PASSWORD" $kafka.sasl.mechanism $kafka.sasl.existingSecret $kafka.sasl.passwordKey)
  (list "KAFKA_SASL_OAUTH_CA" true ($kafka.sasl.oauth).caSecret ($kafka.sasl.oauth).caKey)
  (list "KAFKA_TLS_CA" true $kafka.tls.existingSecret $kafka.tls.caKey)
  (list "KAFKA_TLS_CERT" true $kafka.tls.existingSecret $kafka.tls.certKey)
  (list "KAFKA_TLS_KEY" true $kafka.tls.existingSecret $kafka.tls.keyKey)
  (list "REDIS_URL" true $redis.existingSecret $redis.urlKey)
  (list "REDIS_PASSWORD" (not $redis.urlKey) $redis.existingSecret $redis.passwordKey)
  (list "REDIS_SENTINEL_PASSWORD" true $redis.existingSecret $redis.sentinel.passwordKey)
  (list "REDIS_TLS_CA" true $redis.tls.existingSecret $redis.tls.caKey)
  (list "REDIS_TLS_CERT" true $redis.tls.existingSecret $redis.tls.certKey)
  (list "REDIS_TLS_KEY" true $redis.tls.existingSecret $redis.tls.keyKey)
  (list "WEB_TOKEN" .Values.web.enabled .Values.web.existingSecret .Values.web.tokenKey)
-}}
{{- range $row := $wanted }}
{{- if and (index $row 1) (index $row 2) (index $row 3) }}
EVENKEEL_{{ index $row 0 }}_FILE:
  secret: {{ index $row 2 | quote }}
  key: {{ index $row 3 | quote }}
  path: {{ index $row 0 | lower }}
{{- end }}
{{- end }}
{{- end }}

{{- define "evenkeel.secretsFolder" -}}
/run/secrets/evenkeel
{{- end }}
