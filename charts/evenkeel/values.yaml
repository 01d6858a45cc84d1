# docs/operating.md explains how to deploy, and docs/settings.md what each setting means.

image:
  # Push the release's image to your registry, and name it here.
  repository: evenkeel
  # Empty means the chart's appVersion. A digest wins over the tag.
  tag: ""
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []
fullnameOverride: ""

# Replicas beyond the number of partitions stay idle. Ignored with keda.enabled.
replicas: 2

kafka:
  brokers: [kafka:9092]
  group: evenkeel
  topics:
    events: project-events
    plans: schedules
    rejections: project-events.rejected
    state: project-state
  createTopics: true
  # For the topics that the service creates. Replication 0 means 3, or every broker if fewer.
  partitions: 12
  replication: 0
  sasl:
    # PLAIN, SCRAM-SHA-256, SCRAM-SHA-512, OAUTHBEARER or AWS-MSK-IAM. Empty means no login.
    mechanism: ""
    # For OAUTHBEARER it holds the client's id and secret. AWS-MSK-IAM has none: give the service account a role.
    existingSecret: ""
    usernameKey: username
    passwordKey: password
    oauth:
      tokenUrl: ""
      scopes: []
      audience: ""
      # Such as Confluent Cloud's logicalCluster and identityPoolId.
      extensions: {}
      # The issuer's authority, if it is not a public one.
      caSecret: ""
      caKey: ca.crt
    # For AWS-MSK-IAM. Empty means AWS_REGION.
    awsRegion: ""
  tls:
    # With no secret, brokers are checked against the public authorities.
    enabled: false
    serverName: ""
    existingSecret: ""
    # An empty key is not used. Set certKey and keyKey for mutual TLS.
    caKey: ca.crt
    certKey: ""
    keyKey: ""

redis:
  # No password here: it would be readable in the Deployment. Use existingSecret.
  url: redis://redis:6379
  # single, sentinel or cluster
  mode: single
  username: ""
  existingSecret: ""
  # Keys of the secret. An empty key is not used; urlKey wins over url.
  # Beside urlKey, the secret need not have passwordKey.
  passwordKey: password
  urlKey: ""
  sentinel:
    master: ""
    username: ""
    passwordKey: ""
  tls:
    enabled: false
    serverName: ""
    existingSecret: ""
    caKey: ca.crt
    certKey: ""
    keyKey: ""

planning:
  # The budget of a project whose document sets none.
  budgetMilliseconds: 1000
  # No search runs longer. The pod's grace period is this plus 20 s.
  budgetCeilingSeconds: 10
  # The most that refine_ms may ask of idle cores after a plan. 0 turns refinement off, and null leaves it at 300.
  refineCeilingSeconds: null

# The live page and its API, on port 8080 of the Service <name>-web.
web:
  enabled: false
  # The page needs a token from this secret, or public: true.
  existingSecret: ""
  tokenKey: token
  public: false
  # Lets whoever may see the page try changes, ask for advice and adopt plans. Needs Write on the events topic.
  actions: false

log:
  level: info
  format: json

# Serves /debug/pprof/ on the ops port, to anyone who reaches it.
pprof: false

otel:
  # Such as http://collector:4317. Empty means that nothing is exported.
  endpoint: ""
  # grpc or http/protobuf
  protocol: grpc
  # Turn off for a backend that takes only traces. /metrics works either way.
  metrics: true
  # Of the traces that start here. A sender's own decision is always followed.
  sampleRatio: 1
  # The secret's key holds OTEL_EXPORTER_OTLP_HEADERS.
  existingSecret: ""
  headersKey: headers

# Any other EVENKEEL_*, OTEL_* or GO* variable, by name. The defaults of the planning options go here,
# such as EVENKEEL_DEFAULT_STRETCH: 0.05 and EVENKEEL_DEFAULT_LATENESS: 0.1 (or any).
env: {}
# Variables in Kubernetes' own form, for valueFrom.
extraEnv: []
extraVolumes: []
extraVolumeMounts: []

# A search uses every core up to the limit. GOMEMLIMIT is 85% of a memory limit in Mi or Gi.
resources:
  requests:
    cpu: "2"
    memory: 1Gi
  limits:
    cpu: "2"
    memory: 1Gi

serviceAccount:
  create: true
  name: ""
  annotations: {}

podAnnotations: {}
podLabels: {}
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532
  seccompProfile:
    type: RuntimeDefault
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]

priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}
# Empty means spread over nodes where possible.
topologySpreadConstraints: []

podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

# Scales on consumer lag and on the cores that searches want, whichever asks for more.
# KEDA calls the brokers and Prometheus from its own namespace, so give their full names.
keda:
  enabled: false
  minReplicas: 2
  maxReplicas: 12
  # Events of lag for each replica.
  lagThreshold: 1000
  prometheus:
    # Such as http://prometheus-operated.monitoring:9090. It must hold the ServiceMonitor's series.
    # Without it only lag counts, which stays low while replicas cut their searches short.
    address: ""
    # More of the scaler's fields, such as authModes, and its login, such as {name: prometheus}.
    metadata: {}
    authenticationRef: {}
  # Enough requested cores to give each search this share of its budget.
  budgetShare: 0.2
  # Every change of size is a rebalance, so shrink slowly.
  scaleDownAfterSeconds: 600

serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}

# A PrometheusRule. It selects the series that the ServiceMonitor makes.
alerts:
  enabled: false
  labels: {}
  lagEvents: 10000
  latencySeconds: 30
  # The least share of their budget that the searches of a replica may get.
  budgetShare: 0.1

networkPolicy:
  enabled: false
  # The peers that may reach each port. Empty means the pods of this namespace.
  opsFrom: []
  webFrom: []
  # Rules for Kafka, Redis and the collector; DNS is added. Empty leaves egress open.
  egress: []
