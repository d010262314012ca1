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
