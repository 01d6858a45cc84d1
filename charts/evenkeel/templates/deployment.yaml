{{- include "evenkeel.check" . }}
{{- $files := include "evenkeel.secretFiles" . | fromYaml }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "evenkeel.metadata" (dict "root" .) | nindent 2 }}
spec:
  {{- if not .Values.keda.enabled }}
  replicas: {{ int64 .Values.replicas }}
  {{- end }}
  # One pod at a time, with a pause, lets each rebalance settle before the next.
  minReadySeconds: 10
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      {{- include "evenkeel.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "evenkeel.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      {{- with .Values.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "evenkeel.serviceAccount" . | quote }}
      automountServiceAccountToken: false
      # Service links would add EVENKEEL_OPS_PORT and its kin to the settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: {{ add (include "evenkeel.shutdownSeconds" .) 5 }}
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      {{- range $field := list "imagePullSecrets" "priorityClassName" "nodeSelector" "tolerations" "affinity" "topologySpreadConstraints" }}
      {{- with get $.Values $field }}
      {{- dict $field . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- if not .Values.topologySpreadConstraints }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "evenkeel.selector" . | nindent 14 }}
      {{- end }}
      containers:
        - name: scheduler
          image: {{ include "evenkeel.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [serve]
          env:
            {{- include "evenkeel.env" . | nindent 12 }}
          ports:
            - name: ops
              containerPort: 9090
            {{- if .Values.web.enabled }}
            - name: web
              containerPort: 8080
            {{- end }}
          livenessProbe:
            httpGet:
              path: /healthz
              port: ops
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /readyz
              port: ops
            periodSeconds: 5
            timeoutSeconds: 4
            failureThreshold: 3
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          terminationMessagePolicy: FallbackToLogsOnError
          {{- if or $files .Values.extraVolumeMounts }}
          volumeMounts:
            {{- if $files }}
            - name: secrets
              mountPath: {{ include "evenkeel.secretsFolder" . }}
              readOnly: true
            {{- end }}
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          {{- end }}
      {{- if or $files .Values.extraVolumes }}
      volumes:
        {{- if $files }}
        - name: secrets
          projected:
            defaultMode: 288 # 0440
            sources:
              {{- range $files }}
              - secret:
                  name: {{ .secret | quote }}
                  items:
                    - key: {{ .key | quote }}
                      path: {{ .path }}
              {{- end }}
        {{- end }}
        {{- with .Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- end }}
