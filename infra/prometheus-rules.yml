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
      - alert: ServeDown
        expr: up{job="stream-retrieval"} == 0
        for: 2m
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."
      - alert: ServeNotReady
        expr: streamretrieval_ready == 0
        for: 3m
        annotations:
          summary: "{{ $labels.instance }} is not in its group, or no broker answers it."
      - alert: FallingBehind
        expr: sum by (topic) (streamretrieval_consumer_lag_messages) > 1000
        for: 10m
        annotations:
          summary: "Over 1000 messages of {{ $labels.topic }} are waiting."
      # A loss is found as an instance starts, so its counter may never have been seen at 0.
      - alert: InputLost
        expr: sum(increase(streamretrieval_lost_messages_total[1h]) > 0 or (streamretrieval_lost_messages_total > 0 unless streamretrieval_lost_messages_total offset 1h))
        annotations:
          summary: "The broker deleted input before it was processed."
      - alert: InputRejected
        expr: sum(increase(streamretrieval_rejections_total[15m])) > 0
        annotations:
          summary: "Input has gone to cloud.rejected."
      - alert: ScenesAbandoned
        expr: sum(increase(streamretrieval_abandoned_scenes_total[1h])) > 0
        annotations:
          summary: "A producer fell silent in mid-scene."
