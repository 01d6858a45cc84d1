# Cases for `promtool test rules`. Each expects the whole set of firing alerts, so no other may fire.
rule_files: [rules.yaml]
evaluation_interval: 1m
tests:
  - name: a healthy service, beside a sick one of another release
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_ready{OURS, pod="a", check="kafka"}', values: 1x90}
      - {series: 'evenkeel_ready{OURS, pod="a", check="topics"}', values: 0x90}
      - {series: 'evenkeel_ready{namespace="plans", job="other-ops", pod="z", check="kafka"}', values: 0x90}
      - {series: 'process_start_time_seconds{OURS, pod="a"}', values: 1x50 2x40}
      - {series: 'evenkeel_consumer_lag{OURS, pod="a"}', values: 50x90}
      - {series: 'evenkeel_plan_latency_seconds_bucket{OURS, le="1"}', values: 0+10x90}
      - {series: 'evenkeel_plan_latency_seconds_bucket{OURS, le="+Inf"}', values: 0+10x90}
      - {series: 'evenkeel_plans_total{OURS, evenkeel_search_warm="true"}', values: 0+10x90}
      - {series: 'evenkeel_plans_total{OURS, evenkeel_search_warm="false"}', values: 0+2x90}
      - {series: 'evenkeel_rejections_total{OURS, code="cycle"}', values: 0x90}
      - {series: 'evenkeel_troubles_total{OURS, kind="fenced"}', values: 0+1x90}
    promql_expr_test:
      - expr: &firing sum without (alertstate, namespace) (ALERTS{alertstate="firing"})
        eval_time: 70m
  - name: the last replica goes
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 0x30}
      - {series: 'up{OURS, pod="b"}', values: 1x10 0x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 14m
      - expr: *firing
        eval_time: 17m
        exp_samples:
          - {labels: '{alertname="EvenkeelDown", severity="critical"}', value: 1}
  - name: a stalled consumer pages, a missing Redis only warns
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_ready{OURS, pod="a", check="consumer"}', values: 0x10 1x10}
      - {series: 'evenkeel_ready{OURS, pod="a", check="redis"}', values: 0x10 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 4m
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="EvenkeelNotReady", severity="critical", pod="a", check="consumer"}', value: 1}
          - {labels: '{alertname="EvenkeelRedisAway", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 12m
  - name: a replica keeps restarting
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'process_start_time_seconds{OURS, pod="a"}', values: 1x5 2x5 3x5 4x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="EvenkeelRestarting", severity="warning", pod="a"}', value: 1}
      - expr: *firing
        eval_time: 60m
  - name: lag adds up over the replicas
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_consumer_lag{OURS, pod="a"}', values: 6000x20}
      - {series: 'evenkeel_consumer_lag{OURS, pod="b"}', values: 6000x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 9m
      - expr: *firing
        eval_time: 11m
        exp_samples:
          - {labels: '{alertname="EvenkeelLagging", severity="warning"}', value: 1}
  - name: a tenth of the events wait for minutes
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_plan_latency_seconds_bucket{OURS, le="30"}', values: 0+9x20}
      - {series: 'evenkeel_plan_latency_seconds_bucket{OURS, le="300"}', values: 0+10x20}
      - {series: 'evenkeel_plan_latency_seconds_bucket{OURS, le="+Inf"}', values: 0+10x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 9m
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="EvenkeelSlowPlans", severity="warning"}', value: 1}
  - name: one replica keeps its lag low by hardly searching, beside a busy and an idle one
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_consumer_lag{OURS, pod="a"}', values: 400x90}
      - {series: 'evenkeel_search_budget_wanted_seconds_total{OURS, pod="a"}', values: 0+3000x30}
      - {series: 'evenkeel_search_budget_granted_seconds_total{OURS, pod="a"}', values: 0+100x30}
      - {series: 'evenkeel_search_budget_wanted_seconds_total{OURS, pod="b"}', values: 0+500x30}
      - {series: 'evenkeel_search_budget_granted_seconds_total{OURS, pod="b"}', values: 0+100x30}
      - {series: 'evenkeel_search_budget_wanted_seconds_total{OURS, pod="c"}', values: 0x30}
      - {series: 'evenkeel_search_budget_granted_seconds_total{OURS, pod="c"}', values: 0x30}
    promql_expr_test:
      - expr: *firing
        eval_time: 14m
      - expr: *firing
        eval_time: 18m
        exp_samples:
          - {labels: '{alertname="EvenkeelSearchesStarved", severity="warning", pod="a"}', value: 1}
  - name: one replica is throttled for half of the time, another for a moment
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_kafka_throttled_seconds_total{OURS, pod="a"}', values: 0+30x30}
      - {series: 'evenkeel_kafka_throttled_seconds_total{OURS, pod="b"}', values: 0+1x30}
    promql_expr_test:
      - expr: *firing
        eval_time: 14m
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="EvenkeelThrottled", severity="warning", pod="a"}', value: 1}
  - name: every search is cold
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_plans_total{OURS, evenkeel_search_warm="false"}', values: 0+5x90}
    promql_expr_test:
      - expr: *firing
        eval_time: 25m
      - expr: *firing
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="EvenkeelColdStarts", severity="warning"}', value: 1}
  - name: a few new projects are no alarm
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_plans_total{OURS, evenkeel_search_warm="false"}', values: 0+0.2x90}
    promql_expr_test:
      - expr: *firing
        eval_time: 70m
  - name: one rejection, one failed search and one refusal
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_rejections_total{OURS, code="cycle"}', values: 0x40 1x50}
      - {series: 'evenkeel_troubles_total{OURS, kind="planning"}', values: 0x40 1x50}
      - {series: 'evenkeel_troubles_total{OURS, kind="refused"}', values: 0x40 1x50}
    promql_expr_test:
      - expr: *firing
        eval_time: 39m
      - expr: *firing
        eval_time: 42m
        exp_samples:
          - {labels: '{alertname="EvenkeelRejectingEvents", severity="warning", code="cycle"}', value: 1}
          - {labels: '{alertname="EvenkeelCannotPlan", severity="critical", kind="planning"}', value: 1}
          - {labels: '{alertname="EvenkeelRefused", severity="critical", kind="refused"}', value: 1}
      - expr: *firing
        eval_time: 75m
  - name: events were skipped before the first scrape
    interval: 1m
    input_series:
      - {series: 'up{OURS, pod="a"}', values: 1x90}
      - {series: 'evenkeel_troubles_total{OURS, kind="offsets_skipped"}', values: 1x90}
    promql_expr_test:
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="EvenkeelEventsSkipped", severity="critical", kind="offsets_skipped"}', value: 1}
      - expr: *firing
        eval_time: 35m
