{{/* Refuses values that are each right, but wrong together. values.schema.json checks each alone. */}}
{{- define "evenkeel.check" -}}
{{- with .Values }}
{{- with .kafka.sasl }}
{{- if ne (has .mechanism (list "" "AWS-MSK-IAM")) (empty .existingSecret) }}
{{- fail "set kafka.sasl.existingSecret with every kafka.sasl.mechanism but AWS-MSK-IAM, and only then" }}
{{- end }}
{{- if ne (eq .mechanism "OAUTHBEARER") (not (empty (.oauth).tokenUrl)) }}
{{- fail "set kafka.sasl.oauth.tokenUrl when kafka.sasl.mechanism is OAUTHBEARER, and only then" }}
{{- end }}
{{- end }}
{{- range $name, $tls := dict "kafka" .kafka.tls "redis" .redis.tls }}
{{- if or (ne (empty $tls.certKey) (empty $tls.keyKey)) (and $tls.certKey (not $tls.existingSecret)) }}
{{- fail (printf "mutual TLS needs %s.tls.existingSecret, certKey and keyKey" $name) }}
{{- end }}
{{- end }}
{{- if contains "@" .redis.url }}
{{- fail "redis.url holds a login: put the password in redis.existingSecret and the user in redis.username" }}
{{- end }}
{{- if and (or .redis.urlKey .redis.sentinel.passwordKey) (not .redis.existingSecret) }}
{{- fail "redis.urlKey and redis.sentinel.passwordKey need redis.existingSecret" }}
{{- end }}
{{- if ne (eq .redis.mode "sentinel") (not (empty .redis.sentinel.master)) }}
{{- fail "set redis.sentinel.master when redis.mode is sentinel, and only then" }}
{{- end }}
{{- if gt (int64 .planning.budgetMilliseconds) (mul .planning.budgetCeilingSeconds 1000) }}
{{- fail "planning.budgetMilliseconds is above planning.budgetCeilingSeconds" }}
{{- end }}
{{- if and .web.enabled (eq (not (empty .web.existingSecret)) .web.public) }}
{{- fail "web.enabled needs either a token in web.existingSecret, or web.public" }}
{{- end }}
{{- if and .keda.enabled (gt (int64 .keda.minReplicas) (int64 .keda.maxReplicas)) }}
{{- fail "keda.minReplicas is above keda.maxReplicas" }}
{{- end }}
{{- if and .keda.enabled (not (include "evenkeel.kedaReadsKafka" $)) (not (.keda.prometheus).address) }}
{{- fail (printf "with %s KEDA takes the lag from Prometheus: set keda.prometheus.address" .kafka.sasl.mechanism) }}
{{- end }}
{{- end }}
{{- end }}
