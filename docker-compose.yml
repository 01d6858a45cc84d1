# A trial on one machine: docker compose up --build. Not for production: nothing
# is encrypted or replicated, and the pages need no token. Every port is on loopback.
#
#   plans   http://localhost:8080 and :8081      Kafka    localhost:9092
#   traces  http://localhost:16686               metrics  http://localhost:9090/metrics and :9091
name: evenkeel

x-evenkeel: &evenkeel
  build: .
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: on-failure

x-connections: &connections
  EVENKEEL_KAFKA_BROKERS: kafka:19092
  # Only for traces: Jaeger takes no metrics.
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: http://jaeger:4318/v1/traces

x-health: &health
  interval: 5s
  timeout: 5s
  retries: 5
  start_period: 60s

x-scheduler: &scheduler
  <<: *evenkeel
  command: [serve]
  environment:
    <<: *connections
    EVENKEEL_REDIS_URL: redis://redis:6379
    EVENKEEL_OPS_ADDR: 0.0.0.0:9090
    EVENKEEL_WEB_ADDR: 0.0.0.0:8080
    EVENKEEL_WEB_PUBLIC: "true"
    EVENKEEL_WEB_ACTIONS: "true"
    EVENKEEL_LOG_FORMAT: text
  stop_grace_period: 30s
  healthcheck:
    <<: *health
    test: [CMD, scheduler, probe]
  depends_on:
    kafka: {condition: service_healthy}
    redis: {condition: service_healthy}
    jaeger: {condition: service_started}

services:
  kafka:
    image: apache/kafka:4.4.0
    environment:
      CLUSTER_ID: RXZlbmtlZWwtY29tcG9zZQ
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://0.0.0.0:9092,INTERNAL://0.0.0.0:19092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # A topic made on first use would not be compacted.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    ports: ["127.0.0.1:9092:9092"]
    healthcheck:
      <<: *health
      # Kafka's own tools would start a JVM for every check.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/19092"]

  redis:
    image: redis:8.2.9-alpine
    # A cache: losing it costs only warm starts.
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    healthcheck:
      <<: *health
      test: [CMD, redis-cli, ping]

  jaeger:
    # With no configuration it takes OTLP, and keeps the last 100,000 traces in memory.
    image: jaegertracing/jaeger:2.12.0
    expose: ["4318"]
    ports: ["127.0.0.1:16686:16686"]
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:13133/status"]

  scheduler-1:
    <<: *scheduler
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:9090:9090"]

  scheduler-2:
    <<: *scheduler
    ports: ["127.0.0.1:8081:8080", "127.0.0.1:9091:9090"]

  generator:
    <<: *evenkeel
    entrypoint: [generator]
    command: [simulate, --pace, 2s, --runs, "0"]
    environment: *connections
    depends_on:
      scheduler-1: {condition: service_healthy}

volumes:
  kafka:
