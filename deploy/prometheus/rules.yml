# docs/operations.md says what to do about each. Test with: promtool test rules rules.test.yml
groups:
  - name: oddlobe
    rules:
      - alert: OddlobeDown
        expr: up{job="oddlobe"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} does not answer'

      - alert: OddlobeNotReady
        expr: oddlobe_ready == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} is not ready: /health/ready says why'

      # A scorer that stops drops out of service discovery, so it never counts as down.
      - alert: OddlobeNoScorer
        expr: absent(oddlobe_consumer_lag{group="oddlobe-scorer"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No scorer is running

      - alert: OddlobeFallingBehind
        expr: |
          max by (group) (oddlobe_consumer_lag) > 10000
          and max by (group) (oddlobe_consumer_lag) >= max by (group) (oddlobe_consumer_lag offset 5m)
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'The backlog of {{ $labels.group }} is large and not shrinking'

      - alert: OddlobeManyRejects
        expr: |
          sum(increase(oddlobe_cutouts_total{status="rejected"}[15m]))
            / sum(increase(oddlobe_cutouts_total[15m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of cutouts are rejected

      # Five times the default --alert-rate, on enough sources to rule out chance.
      - alert: OddlobeAlertStorm
        expr: |
          sum(increase(oddlobe_alerts_total[30m]))
            / (sum(increase(oddlobe_cutouts_total{status="scored"}[30m])) > 500) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of sources alert

      # A counter appears with its first failure, which increase() alone would miss.
      - alert: OddlobeWorkerFailed
        expr: |
          increase(oddlobe_worker_failures_total[15m]) > 0
          or (oddlobe_worker_failures_total unless oddlobe_worker_failures_total offset 15m)
        labels: { severity: warning }
        annotations:
          summary: 'A worker of {{ $labels.instance }} was replaced: {{ $labels.cause }}'

      - alert: OddlobeRefreshesFailing
        expr: |
          sum(increase(oddlobe_refreshes_total{outcome!="accepted"}[12h])) >= 3
          and min(oddlobe_model_age_seconds) > 12 * 3600
        labels: { severity: warning }
        annotations:
          summary: Every refresh for 12 hours has failed or been held back

      - alert: OddlobeWebhookFailing
        expr: oddlobe_webhook_failing == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'Webhook {{ $labels.webhook }} takes no alerts'
