package deploy

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestKEDAOwnsTheReplicaCountAndWatchesTheServicesOwnGroup(t *testing.T) {
	objects := render(t, everything)
	scaled, login := only[*scaledObject](t, objects), only[*triggerAuthentication](t, objects)
	deployment, trigger := objects.deployment(t), scaled.Spec.Triggers[0]
	if deployment.Spec.Replicas != nil || scaled.Spec.ScaleTargetRef.Name != deployment.Name {
		t.Error("KEDA does not have the Deployment to itself")
	}
	if trigger.AuthenticationRef.Name != login.Name || len(login.Spec.SecretTargetRef) != 5 {
		t.Errorf("KEDA logs in with %+v", login.Spec)
	}
	for field, want := range map[string]string{
		"consumerGroup": "007", "topic": "erp.events", "lagThreshold": "1000000", "sasl": "scram_sha512", "tls": "enable",
	} {
		if trigger.Metadata[field] != want {
			t.Errorf("%s is %q, want %q", field, trigger.Metadata[field], want)
		}
	}
}

func TestKEDAAsksForTheReplicasThatGiveSearchesTheirShare(t *testing.T) {
	// Two replicas start 50 searches of a second each, every second.
	const cases = `
tests:
  - interval: 1m
    input_series:
      - {series: 'evenkeel_search_budget_wanted_seconds_total{namespace="plans", job="prod-evenkeel-ops", pod="a"}', values: 0+1800x10}
      - {series: 'evenkeel_search_budget_wanted_seconds_total{namespace="plans", job="prod-evenkeel-ops", pod="b"}', values: 0+1200x10}
      - {series: 'evenkeel_search_budget_wanted_seconds_total{namespace="plans", job="other-ops", pod="z"}', values: 0+9000x10}
    promql_expr_test:
      - {expr: 'round((%s) / %s, 0.5)', eval_time: 10m, exp_samples: [{labels: '{}', value: %g}]}
`
	for values, replicas := range map[string]float64{
		"keda.enabled=true":                                  5,
		"keda.budgetShare=0.5":                               12.5,
		"resources.requests.cpu=500m":                        20,
		"resources.requests.cpu=null,resources.limits.cpu=4": 2.5,
	} {
		trigger := only[*scaledObject](t, render(t, everything, "--set="+values)).Spec.Triggers[1]
		if trigger.Type != "prometheus" || trigger.AuthenticationRef.Name != "prometheus" || trigger.Metadata["authModes"] != "bearer" {
			t.Errorf("%s: the trigger is %+v", values, trigger)
		}
		file := filepath.Join(t.TempDir(), "cases.yaml")
		must(t, os.WriteFile(file, fmt.Appendf(nil, cases, trigger.Metadata["query"], trigger.Metadata["threshold"], replicas), 0o600))
		mustRun(t, exec.Command("promtool", "test", "rules", file))
	}
}

func TestWithoutPrometheusKEDAScalesOnLagAlone(t *testing.T) {
	if triggers := only[*scaledObject](t, render(t, "--set=keda.enabled=true")).Spec.Triggers; len(triggers) != 1 || triggers[0].Type != "kafka" {
		t.Errorf("the triggers are %+v", triggers)
	}
}

func TestWithATokenLoginKEDATakesTheLagFromPrometheus(t *testing.T) {
	objects := render(t, everything, oauth)
	lag := only[*scaledObject](t, objects).Spec.Triggers[0].Metadata
	if !strings.Contains(lag["query"], "evenkeel_consumer_lag{") || lag["threshold"] != "1000000" || len(all[*triggerAuthentication](objects)) > 0 {
		t.Errorf("the lag comes from %v", lag)
	}
}
