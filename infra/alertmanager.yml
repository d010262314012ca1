# Alerts show on Alertmanager's own page. Give the receiver a mail server or a pager to be told of them.
route:
  receiver: station
  group_by: [alertname, subject]
receivers:
  - name: station
