{{- if .Values.keda.enabled }}
{{- $kafka := .Values.kafka }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "evenkeel.metadata" (dict "root" .) | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ include "evenkeel.name" . | quote }}
  minReplicaCount: {{ int64 .Values.keda.minReplicas }}
  maxReplicaCount: {{ int64 .Values.keda.maxReplicas }}
  advanced:
    horizontalPodAutoscalerConfig:
      # KEDA's own name for it adds a prefix, and may pass 63 characters.
      name: {{ include "evenkeel.name" . | quote }}
      behavior:
        scaleDown:
          stabilizationWindowSeconds: {{ int64 .Values.keda.scaleDownAfterSeconds }}
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: {{ join "," $kafka.brokers | quote }}
        consumerGroup: {{ $kafka.group | quote }}
        topic: {{ $kafka.topics.events | quote }}
        lagThreshold: {{ int64 .Values.keda.lagThreshold | quote }}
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
{{- end }}
