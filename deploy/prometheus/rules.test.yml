rule_files: [rules.yml]

tests:
  - name: a sound monitor that is working off a backlog raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="oddlobe"}', values: 1x60 }
      - { series: 'oddlobe_ready', values: 1x60 }
      - { series: 'oddlobe_consumer_lag{group="oddlobe-scorer"}', values: 900000-1000x60 }
      - { series: 'oddlobe_cutouts_total{status="scored"}', values: 0+1000x60 }
      - { series: 'oddlobe_cutouts_total{status="rejected"}', values: 0+1x60 }
      - { series: 'oddlobe_alerts_total', values: 0+10x60 }
      - { series: 'oddlobe_worker_failures_total{cause="timeout"}', values: 1x60 }
      - { series: 'oddlobe_refreshes_total{outcome="held-back"}', values: 0+1x60 }
      - { series: 'oddlobe_model_age_seconds', values: 0+60x60 }
      - { series: 'oddlobe_webhook_failing{webhook="a"}', values: 0x55 1x4 }
    promql_expr_test:
      - { expr: 'ALERTS{alertstate="firing"}', eval_time: 1h, exp_samples: [] }

  - name: each fault raises its alert
    interval: 1m
    input_series:
      - { series: 'up{job="oddlobe",instance="a"}', values: 0x60 }
      - { series: 'oddlobe_ready{instance="b"}', values: 0x60 }
      - { series: 'oddlobe_consumer_lag{group="oddlobe-archive"}', values: 0+1000x60 }
      - { series: 'oddlobe_cutouts_total{status="scored"}', values: 0+100x60 }
      - { series: 'oddlobe_cutouts_total{status="rejected"}', values: 0+10x60 }
      - { series: 'oddlobe_alerts_total', values: 0+10x60 }
      - { series: 'oddlobe_worker_failures_total{cause="timeout"}', values: _x55 1x5 }
      - { series: 'oddlobe_refreshes_total{outcome="held-back"}', values: 0+1x60 }
      - { series: 'oddlobe_model_age_seconds', values: 50000+60x60 }
      - { series: 'oddlobe_webhook_failing{webhook="a"}', values: 1x60 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1h
        exp_samples:
          - { labels: '{alertname="OddlobeDown"}', value: 1 }
          - { labels: '{alertname="OddlobeNotReady"}', value: 1 }
          - { labels: '{alertname="OddlobeNoScorer"}', value: 1 }
          - { labels: '{alertname="OddlobeFallingBehind"}', value: 1 }
          - { labels: '{alertname="OddlobeManyRejects"}', value: 1 }
          - { labels: '{alertname="OddlobeAlertStorm"}', value: 1 }
          - { labels: '{alertname="OddlobeWorkerFailed"}', value: 1 }
          - { labels: '{alertname="OddlobeRefreshesFailing"}', value: 1 }
          - { labels: '{alertname="OddlobeWebhookFailing"}', value: 1 }
