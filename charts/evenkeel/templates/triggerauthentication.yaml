{{- $sasl := .Values.kafka.sasl }}
{{- $tls := .Values.kafka.tls }}
{{- if and .Values.keda.enabled (include "evenkeel.kedaReadsKafka" .) (or $sasl.existingSecret $tls.existingSecret) }}
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "evenkeel.metadata" (dict "root" .) | nindent 2 }}
spec:
  secretTargetRef:
    {{- range $parameter, $source := dict
      "username" (list $sasl.existingSecret $sasl.usernameKey)
      "password" (list $sasl.existingSecret $sasl.passwordKey)
      "ca" (list $tls.existingSecret $tls.caKey)
      "cert" (list $tls.existingSecret $tls.certKey)
      "key" (list $tls.existingSecret $tls.keyKey) }}
    {{- if and (first $source) (last $source) }}
    - parameter: {{ $parameter }}
      name: {{ first $source | quote }}
      key: {{ last $source | quote }}
    {{- end }}
    {{- end }}
{{- end }}
