# One Apache Kafka broker, the pipeline, a simulated feed, and their monitoring. All listen on this machine only:
# Kafka at port 9092, the live page at 8080, Prometheus at 9090, Alertmanager at 9093 and Grafana at 3000.
services:
  kafka:
    image: apache/kafka:4.0.0
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: HOST://:9092,CONTROLLER://:9093,COMPOSE://:19092
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,COMPOSE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,CONTROLLER:PLAINTEXT,COMPOSE:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: COMPOSE
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_HOURS: 24
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: /opt/kafka/bin/kafka-broker-api-versions.sh --bootstrap-server kafka:19092
      interval: 5s
      timeout: 15s
      retries: 20

  pipeline:
    build: &tool
      context: .
      dockerfile: infra/Dockerfile
    command: serve --bootstrap kafka:19092 --http 0.0.0.0:8080
    environment:
      STREAMRETRIEVAL_ALERTMANAGER_URL: http://alertmanager:9093
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      kafka:
        condition: service_healthy
    stop_grace_period: 40s
    restart: unless-stopped

  # Each round has a new seed, and so a new pass and a new site.
  feed:
    build: *tool
    init: true
    entrypoint:
      - sh
      - -ec
      - |
        tool="dotnet /app/StreamRetrieval.Cli.dll"
        for what in pass site; do
          $$tool simulate $$what --seed $$(date +%s) --out /tmp/$$what
          $$tool ingest /tmp/$$what/$$what.arrows --pace 10 --bootstrap kafka:19092
        done
    depends_on:
      kafka:
        condition: service_healthy
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./infra/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./infra/prometheus-rules.yml:/etc/prometheus/prometheus-rules.yml:ro
    ports:
      - 127.0.0.1:9090:9090

  alertmanager:
    image: prom/alertmanager:v0.28.1
    volumes:
      - ./infra/alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro
    ports:
      - 127.0.0.1:9093:9093

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/dashboard.json
    volumes:
      - ./infra/grafana/datasource.yml:/etc/grafana/provisioning/datasources/prometheus.yml:ro
      - ./infra/grafana/provider.yml:/etc/grafana/provisioning/dashboards/stream-retrieval.yml:ro
      - ./infra/grafana/dashboard.json:/etc/grafana/dashboards/dashboard.json:ro
    ports:
      - 127.0.0.1:3000:3000

volumes:
  kafka:
