# Every optional part of the chart at once. A test swaps in its own addresses.
image:
  repository: registry.example/evenkeel
  digest: sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
imagePullSecrets: [{name: registry}]
kafka:
  brokers: [kafka-0.example:9093, kafka-1.example:9093]
  group: "007"
  topics: {events: erp.events, plans: erp.plans, rejections: erp.rejected, state: erp.state}
  createTopics: false
  replication: 3
  sasl: {mechanism: SCRAM-SHA-512, existingSecret: kafka-user}
  tls: {existingSecret: kafka-tls, certKey: tls.crt, keyKey: tls.key, serverName: kafka.example}
redis:
  url: rediss://sentinel.example:26379
  mode: sentinel
  username: planner
  existingSecret: redis
  sentinel: {master: cache, username: watcher, passwordKey: sentinel-password}
  tls: {existingSecret: redis-tls, certKey: tls.crt, keyKey: tls.key}
planning: {budgetMilliseconds: 2000, budgetCeilingSeconds: 120, refineCeilingSeconds: 60}
web: {enabled: true, existingSecret: page, actions: true}
log: {level: debug}
pprof: true
otel: {endpoint: "http://collector.example:4317", sampleRatio: 0.25, existingSecret: collector}
env:
  EVENKEEL_DEFAULT_MAX_SCHEDULES: 2000000
  EVENKEEL_DEFAULT_STRETCH: 0.1
  EVENKEEL_DEFAULT_LATENESS: any
  EVENKEEL_THREADS: 0
extraEnv:
  - name: EVENKEEL_KAFKA_CLIENT_ID
    valueFrom: {fieldRef: {fieldPath: metadata.name}}
extraVolumes: [{name: scratch, emptyDir: {}}]
extraVolumeMounts: [{name: scratch, mountPath: /scratch}]
resources:
  limits: {memory: 1.5Gi}
serviceAccount:
  annotations: {example.com/role: planner}
podAnnotations: {example.com/team: planning}
podLabels: {team: planning, app.kubernetes.io/name: ignored}
priorityClassName: high
nodeSelector: {kubernetes.io/os: linux}
tolerations: [{key: batch, operator: Exists}]
affinity:
  nodeAffinity:
    requiredDuringSchedulingIgnoredDuringExecution:
      nodeSelectorTerms:
        - matchExpressions: [{key: kubernetes.io/arch, operator: In, values: [amd64]}]
topologySpreadConstraints:
  - {maxSkew: 1, topologyKey: topology.kubernetes.io/zone, whenUnsatisfiable: ScheduleAnyway}
podDisruptionBudget: {maxUnavailable: 25%}
keda:
  enabled: true
  lagThreshold: 1000000
  prometheus:
    address: https://prometheus.example
    metadata: {authModes: bearer}
    authenticationRef: {name: prometheus}
serviceMonitor: {enabled: true, labels: {release: prometheus}}
alerts: {enabled: true, labels: {release: prometheus}}
networkPolicy:
  enabled: true
  opsFrom:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
  egress:
    - ports: [{port: 9093}, {port: 26379}, {port: 6379}, {port: 4317}]
