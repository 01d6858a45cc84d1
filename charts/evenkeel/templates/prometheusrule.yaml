{{- if .Values.alerts.enabled }}
{{- $ours := include "evenkeel.series" . }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "evenkeel.metadata" (dict "root" . "labels" .Values.alerts.labels) | nindent 2 }}
spec:
  groups:
    - name: evenkeel
      rules:
        - alert: EvenkeelDown
          expr: absent(up{ {{- $ours -}} } == 1)
          for: 5m
          labels: {severity: critical, namespace: {{ .Release.Namespace | quote }}}
          annotations:
            summary: No replica answers, so no project is planned.
        - alert: EvenkeelNotReady
          expr: min by (namespace, pod, check) (evenkeel_ready{ {{- $ours }}, check=~"kafka|consumer"}) == 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: A replica cannot reach Kafka, or its consumer is stalled.
        - alert: EvenkeelRedisAway
          expr: min by (namespace) (evenkeel_ready{ {{- $ours }}, check="redis"}) == 0
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: Redis is away or full, so searches start cold.
        - alert: EvenkeelRestarting
          expr: max by (namespace, pod) (changes(process_start_time_seconds{ {{- $ours -}} }[30m])) >= 3
          labels: {severity: warning}
          annotations:
            summary: A replica restarted three times in half an hour.
        - alert: EvenkeelLagging
          expr: sum by (namespace) (evenkeel_consumer_lag{ {{- $ours -}} }) > {{ int64 .Values.alerts.lagEvents }}
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Events arrive faster than they are planned.
        - alert: EvenkeelSlowPlans
          expr: >-
            histogram_quantile(0.99, sum by (namespace, le) (rate(evenkeel_plan_latency_seconds_bucket{ {{- $ours -}} }[5m])))
            > {{ .Values.alerts.latencySeconds }}
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Over 1% of events wait too long for their plan.
        - alert: EvenkeelSearchesStarved
          expr: >-
            sum by (namespace, pod) (rate(evenkeel_search_budget_granted_seconds_total{ {{- $ours -}} }[5m]))
            / sum by (namespace, pod) (rate(evenkeel_search_budget_wanted_seconds_total{ {{- $ours -}} }[5m]))
            < {{ .Values.alerts.budgetShare | default 0.1 }}
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: A replica is short of cores, so its plans are on time but weaker.
        - alert: EvenkeelThrottled
          expr: max by (namespace, pod) (rate(evenkeel_kafka_throttled_seconds_total{ {{- $ours -}} }[5m])) > 0.25
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: A quota of the brokers holds a replica back for over a quarter of the time.
        - alert: EvenkeelColdStarts
          expr: >-
            sum by (namespace) (increase(evenkeel_plans_total{ {{- $ours }}, evenkeel_search_warm="false"}[30m]))
            > clamp_min(sum by (namespace) (increase(evenkeel_plans_total{ {{- $ours -}} }[30m])) / 2, 20)
          for: 30m
          labels: {severity: warning}
          annotations:
            summary: Most searches start cold.
        {{- range $rule := list
          (list "EvenkeelRejectingEvents" "evenkeel_rejections_total" "code" ".+" "warning" "Events were rejected, so plans lack what they said.")
          (list "EvenkeelCannotPlan" "evenkeel_troubles_total" "kind" "planning|oversized|unreadable" "critical" "A project could not be planned or published.")
          (list "EvenkeelRefused" "evenkeel_troubles_total" "kind" "refused" "critical" "Kafka refuses the service a login or a permission.")
          (list "EvenkeelEventsSkipped" "evenkeel_troubles_total" "kind" "offsets_skipped" "critical" "Kafka lost or deleted events before they were read.") }}
        {{- $series := printf `%s{%s, %s=~"%s"}` (index $rule 1) $ours (index $rule 2) (index $rule 3) }}
        - alert: {{ index $rule 0 }}
          # increase() misses what a new replica counted before its first scrape; the second term does not.
          expr: >-
            sum by (namespace, {{ index $rule 2 }}) (
            increase({{ $series }}[30m]) > 0
            or ({{ $series }} > 0 unless {{ $series }} offset 30m))
          labels: {severity: {{ index $rule 4 }}}
          annotations:
            summary: {{ index $rule 5 }}
        {{- end }}
{{- end }}
