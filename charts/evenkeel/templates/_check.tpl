{{/* Refuses values that are each right, but wrong together. values.schema.json checks each alone. */}}
{{- define "evenkeel.check" -}}
{{- with .Values }}
{{- if ne (empty .kafka.sasl.mechanism) (empty .kafka.sasl.existingSecret) }}
{{- fail "set both kafka.sasl.mechanism and kafka.sasl.existingSecret, or neither" }}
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
{{- end }}
{{- end }}
