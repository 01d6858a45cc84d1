package deploy

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	monitoring "github.com/prometheus-operator/prometheus-operator/pkg/apis/monitoring/v1"
	"sigs.k8s.io/yaml"
)

func alertRules(t *testing.T) monitoring.PrometheusRuleSpec {
	t.Helper()
	return only[*monitoring.PrometheusRule](t, render(t, "--set=alerts.enabled=true")).Spec
}

func TestAlertsFireWhenTheyShouldAndOnlyThen(t *testing.T) {
	folder := t.TempDir()
	rules, err := yaml.Marshal(alertRules(t))
	must(t, err)
	must(t, os.WriteFile(filepath.Join(folder, "rules.yaml"), rules, 0o600))
	// Every series is ours, unless it says otherwise.
	cases := strings.ReplaceAll(read(t, "testdata/alerts.yaml"), "{OURS", `{namespace="plans", job="prod-evenkeel-ops"`)
	must(t, os.WriteFile(filepath.Join(folder, "cases.yaml"), []byte(cases), 0o600))
	mustRun(t, exec.Command("promtool", "check", "rules", filepath.Join(folder, "rules.yaml")))
	mustRun(t, exec.Command("promtool", "test", "rules", filepath.Join(folder, "cases.yaml")))
}

func TestEveryAlertIsTestedAndHasARunbook(t *testing.T) {
	cases, manual := read(t, "testdata/alerts.yaml"), read(t, repository+"/docs/operating.md")
	for _, rule := range alertRules(t).Groups[0].Rules {
		if !strings.Contains(cases, `alertname="`+rule.Alert+`"`) || !strings.Contains(manual, "\n### "+rule.Alert+"\n") {
			t.Errorf("%s needs a case in testdata/alerts.yaml and a section in docs/operating.md", rule.Alert)
		}
	}
}

// expectAlertedSeries checks a real /metrics page for each metric and label that an alert reads.
func expectAlertedSeries(t *testing.T, page string) {
	t.Helper()
	selector := regexp.MustCompile(`(\w+_\w+)\{namespace="plans", job="[^"]+"(?:, (\w+))?`)
	for _, rule := range alertRules(t).Groups[0].Rules {
		for _, read := range selector.FindAllStringSubmatch(rule.Expr.String(), -1) {
			if !regexp.MustCompile(`(?m)^` + read[1] + `\b.*` + read[2]).MatchString(page) {
				t.Errorf("%s reads %s{%s}, which the service does not serve", rule.Alert, read[1], read[2])
			}
		}
	}
}
