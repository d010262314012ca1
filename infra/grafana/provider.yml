apiVersion: 1
providers:
  - { name: stream-retrieval, options: { path: /etc/grafana/dashboards } }
