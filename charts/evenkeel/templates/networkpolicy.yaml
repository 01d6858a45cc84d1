{{- if .Values.networkPolicy.enabled }}
{{- $thisNamespace := list (dict "podSelector" dict) }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "evenkeel.metadata" (dict "root" .) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "evenkeel.selector" . | nindent 6 }}
  policyTypes: [Ingress{{ if .Values.networkPolicy.egress }}, Egress{{ end }}]
  ingress:
    - ports:
        - port: ops
      from:
        {{- .Values.networkPolicy.opsFrom | default $thisNamespace | toYaml | nindent 8 }}
    {{- if .Values.web.enabled }}
    - ports:
        - port: web
      from:
        {{- .Values.networkPolicy.webFrom | default $thisNamespace | toYaml | nindent 8 }}
    {{- end }}
  {{- with .Values.networkPolicy.egress }}
  egress:
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
