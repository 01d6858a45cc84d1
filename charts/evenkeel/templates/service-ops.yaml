apiVersion: v1
kind: Service
metadata:
  {{- include "evenkeel.metadata" (dict "root" . "suffix" "-ops" "labels" (dict "app.kubernetes.io/component" "ops")) | nindent 2 }}
spec:
  clusterIP: None
  # Metrics matter most while a pod is not ready.
  publishNotReadyAddresses: true
  selector:
    {{- include "evenkeel.selector" . | nindent 4 }}
  ports:
    - name: ops
      port: 9090
      targetPort: ops
