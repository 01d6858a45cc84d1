{{- if .Values.web.enabled }}
apiVersion: v1
kind: Service
metadata:
  {{- include "evenkeel.metadata" (dict "root" . "suffix" "-web" "labels" (dict "app.kubernetes.io/component" "web")) | nindent 2 }}
spec:
  selector:
    {{- include "evenkeel.selector" . | nindent 4 }}
  ports:
    - name: web
      port: 8080
      targetPort: web
      appProtocol: http
{{- end }}
