# For: promtool test rules
rule_files: [../../infra/prometheus-rules.yml]
tests:
  - interval: 1m
    input_series:
      - series: streamretrieval_site_last_spectrum_timestamp_seconds{site="quiet"}
        values: 0+60x5 stale
      - series: streamretrieval_site_last_spectrum_timestamp_seconds{site="busy"}
        values: 0+60x30
    alert_rule_test:
      - { eval_time: 19m, alertname: SiteSilent, exp_alerts: [] }
      - eval_time: 22m
        alertname: SiteSilent
        exp_alerts:
          - exp_labels: { site: quiet }
            exp_annotations:
              summary: quiet has sent no spectrum for 15 minutes, so its alert can be neither raised nor cleared.
  - interval: 1m
    input_series:
      - { series: 'streamretrieval_alert_deliveries_total{receiver="webhook",outcome="retried"}', values: 0+5x20 }
    alert_rule_test:
      - { eval_time: 3m, alertname: AlertsNotDelivered, exp_alerts: [] }
      - eval_time: 8m
        alertname: AlertsNotDelivered
        exp_alerts: [{ exp_labels: {receiver: webhook}, exp_annotations: { summary: "The webhook does not take alerts." } }]
  - interval: 1m
    input_series:
      - { series: 'up{job="stream-retrieval",instance="a"}', values: 1 0 1 0x10 }
    alert_rule_test:
      - { eval_time: 4m, alertname: ServeDown, exp_alerts: [] }
      - eval_time: 6m
        alertname: ServeDown
        exp_alerts: [{ exp_labels: {job: stream-retrieval, instance: a}, exp_annotations: { summary: "a cannot be scraped." } }]
  - interval: 1m
    input_series:
      - { series: 'streamretrieval_ready{instance="a"}', values: 0 0 1 0x10 }
    alert_rule_test:
      - { eval_time: 5m, alertname: ServeNotReady, exp_alerts: [] }
      - eval_time: 7m
        alertname: ServeNotReady
        exp_alerts: [{ exp_labels: {instance: a}, exp_annotations: { summary: "a is not in its group, or no broker answers it." } }]
  - interval: 1m
    input_series:
      - { series: 'streamretrieval_consumer_lag_messages{topic="cloud.scanlines",partition="0"}', values: 0+300x20 }
    alert_rule_test:
      - { eval_time: 12m, alertname: FallingBehind, exp_alerts: [] }
      - eval_time: 15m
        alertname: FallingBehind
        exp_alerts: [{ exp_labels: {topic: cloud.scanlines}, exp_annotations: { summary: "Over 1000 messages of cloud.scanlines are waiting." } }]
  - interval: 1m
    input_series:
      - { series: 'streamretrieval_lost_messages_total', values: 40x90 }
    alert_rule_test:
      - { eval_time: 80m, alertname: InputLost, exp_alerts: [] }
      - eval_time: 1m
        alertname: InputLost
        exp_alerts: [{ exp_labels: {}, exp_annotations: { summary: "The broker deleted input before it was processed." } }]
  - interval: 1m
    input_series:
      - { series: 'streamretrieval_rejections_total', values: 0x5 1x30 }
    alert_rule_test:
      - { eval_time: 4m, alertname: InputRejected, exp_alerts: [] }
      - eval_time: 8m
        alertname: InputRejected
        exp_alerts: [{ exp_labels: {}, exp_annotations: { summary: "Input has gone to cloud.rejected." } }]
  - interval: 1m
    input_series:
      - { series: 'streamretrieval_abandoned_scenes_total', values: 0x5 1x30 }
    alert_rule_test:
      - { eval_time: 4m, alertname: ScenesAbandoned, exp_alerts: [] }
      - eval_time: 8m
        alertname: ScenesAbandoned
        exp_alerts: [{ exp_labels: {}, exp_annotations: { summary: "A producer fell silent in mid-scene." } }]
