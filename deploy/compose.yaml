# One Kafka node, any number of scorers and the archive. See docs/operations.md.
name: oddlobe

x-monitor: &monitor
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    ODDLOBE_BROKERS: kafka:19092
    ODDLOBE_TOKEN: ${ODDLOBE_TOKEN:?set ODDLOBE_TOKEN to a secret of your choice}
    ODDLOBE_ALERT_RATE: ${ODDLOBE_ALERT_RATE:-0.01}
    ODDLOBE_WORKERS: ${ODDLOBE_WORKERS:-2}
  depends_on:
    kafka:
      condition: service_healthy
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  # The services take up to 25 s to drain.
  stop_grace_period: 30s
  healthcheck:
    test:
      - CMD
      - node
      - -e
      - fetch('http://127.0.0.1:' + process.env.ODDLOBE_PORT + '/health/ready').then((answer) => process.exit(Number(!answer.ok)))
    interval: 10s
    timeout: 5s
    start_period: 60s

services:
  kafka:
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INTERNAL://0.0.0.0:19092,HOST://0.0.0.0:9092,CONTROLLER://127.0.0.1:19093
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:19093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      # The monitor creates its topics, each with the settings that it needs.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    # This broker asks for no password, so only this machine may reach it.
    ports: ['127.0.0.1:9092:9092']
    volumes: ['kafka:/var/lib/kafka/data']
    restart: unless-stopped
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, 'kafka:19092']
      interval: 15s
      timeout: 15s
      start_period: 60s

  scorer:
    <<: *monitor
    command: [serve, --role, scorer]
    deploy:
      replicas: 2

  # Never more than one: it is the only writer of the history.
  archive:
    <<: *monitor
    command: [serve, --role, archive]
    ports: ['127.0.0.1:8080:8080']
    volumes: ['history:/data']

  prometheus:
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    ports: ['127.0.0.1:9090:9090']
    volumes: ['./prometheus:/etc/prometheus:ro', 'metrics:/prometheus']
    secrets: [token]
    restart: unless-stopped

secrets:
  token:
    environment: ODDLOBE_TOKEN

volumes:
  kafka:
  history:
  metrics:
