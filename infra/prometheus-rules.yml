groups:
  - name: stream-retrieval
    rules:
      # The newest time of any instance counts. It is remembered for a day, as a restarted instance does not know a silent site.
      - alert: SiteSilent
        expr: time() - max by (site) (max_over_time(streamretrieval_site_last_spectrum_timestamp_seconds[1d])) > 900
        annotations:
          summary: "{{ $labels.site }} has sent no spectrum for 15 minutes, so its alert can be neither raised nor cleared."
      - alert: AlertsNotDelivered
        expr: sum by (receiver) (increase(streamretrieval_alert_deliveries_total{outcome!="delivered"}[5m])) > 0
        for: 4m
        annotations:
          summary: "The {{ $labels.receiver }} does not take alerts."
