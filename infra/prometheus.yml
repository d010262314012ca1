global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [prometheus-rules.yml]
alerting:
  alertmanagers:
    - static_configs: [{ targets: ["alertmanager:9093"] }]
scrape_configs:
  - job_name: stream-retrieval
    static_configs: [{ targets: ["pipeline:8080"] }]
