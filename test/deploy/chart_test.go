package deploy

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	monitoring "github.com/prometheus-operator/prometheus-operator/pkg/apis/monitoring/v1"
	core "k8s.io/api/core/v1"
	networking "k8s.io/api/networking/v1"
	policy "k8s.io/api/policy/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/util/validation"
)

func TestTheChartPassesHelmLint(t *testing.T) {
	mustRun(t, exec.Command("helm", "lint", "--strict", chart))
	mustRun(t, exec.Command("helm", "lint", "--strict", chart, everything))
}

func TestOptionalPartsAreOffByDefault(t *testing.T) {
	if plain, full := len(render(t)), len(render(t, everything)); plain != 4 || full != 10 {
		t.Errorf("the chart makes %d objects by default and %d with everything, want 4 and 10", plain, full)
	}
}

func TestThePodIsLockedDown(t *testing.T) {
	pod := render(t).deployment(t).Spec.Template.Spec
	container := pod.Containers[0]
	for claim, holds := range map[string]bool{
		"runs as non-root":       *pod.SecurityContext.RunAsNonRoot,
		"has a seccomp profile":  pod.SecurityContext.SeccompProfile.Type == core.SeccompProfileTypeRuntimeDefault,
		"has a read-only root":   *container.SecurityContext.ReadOnlyRootFilesystem,
		"cannot gain privileges": !*container.SecurityContext.AllowPrivilegeEscalation,
		"drops all capabilities": slices.Contains(container.SecurityContext.Capabilities.Drop, "ALL"),
		"has no API token":       !*pod.AutomountServiceAccountToken,
		"has no service links":   !*pod.EnableServiceLinks,
		"has a memory limit":     !container.Resources.Limits.Memory().IsZero(),
		"requests a processor":   !container.Resources.Requests.Cpu().IsZero(),
	} {
		if !holds {
			t.Errorf("not so: the pod %s", claim)
		}
	}
}

// Earlier releases refuse a variable that they do not know, so the chart must run their images without it.
func TestTheRefineCeilingIsSetOnlyOnRequest(t *testing.T) {
	for values, want := range map[string]string{"--set=pprof=false": "", "--set=planning.refineCeilingSeconds=0": "0s", everything: "60s"} {
		if got := render(t, values).settings(t)["EVENKEEL_REFINE_CEILING"]; got != want {
			t.Errorf("with %s it is %q, want %q", values, got, want)
		}
	}
}

func TestTheGracePeriodFitsTheBudgetCeiling(t *testing.T) {
	for _, values := range []string{"--set=planning.budgetCeilingSeconds=1", everything} {
		objects := render(t, values)
		ceiling, err := time.ParseDuration(objects.settings(t)["EVENKEEL_BUDGET_CEILING"])
		must(t, err)
		shutdown, err := time.ParseDuration(objects.settings(t)["EVENKEEL_SHUTDOWN_GRACE"])
		must(t, err)
		grace := time.Duration(*objects.deployment(t).Spec.Template.Spec.TerminationGracePeriodSeconds) * time.Second
		if shutdown != ceiling+15*time.Second || grace != ceiling+20*time.Second {
			t.Errorf("ceiling %v, shutdown %v, grace period %v", ceiling, shutdown, grace)
		}
	}
}

func TestValuesReachTheEnvironmentUnharmed(t *testing.T) {
	settings := render(t, everything, oauth, "--set=env.EVENKEEL_LOG_FORMAT=text").settings(t)
	for name, want := range map[string]string{
		"EVENKEEL_KAFKA_BROKERS":               "kafka-0.example:9093,kafka-1.example:9093",
		"EVENKEEL_KAFKA_GROUP":                 "007",
		"EVENKEEL_KAFKA_CREATE_TOPICS":         "false",
		"EVENKEEL_KAFKA_STATE_TOPIC":           "erp.state",
		"EVENKEEL_KAFKA_SASL_OAUTH_SCOPES":     "read,write",
		"EVENKEEL_KAFKA_SASL_OAUTH_EXTENSIONS": "identityPoolId=pool-2,logicalCluster=lkc-1",
		"EVENKEEL_DEFAULT_MAX_SCHEDULES":       "2000000",
		"EVENKEEL_DEFAULT_LATENESS":            "any",
		"EVENKEEL_DEFAULT_STRETCH":             "0.1",
		"EVENKEEL_WEB_ACTIONS":                 "true",
		"EVENKEEL_THREADS":                     "0",
		"EVENKEEL_LOG_FORMAT":                  "text",
		"OTEL_TRACES_SAMPLER_ARG":              "0.25",
		"GOMEMLIMIT":                           "1305MiB",
	} {
		if settings[name] != want {
			t.Errorf("%s is %q, want %q", name, settings[name], want)
		}
	}
}

func selects(t *testing.T, selector *meta.LabelSelector, set map[string]string) bool {
	t.Helper()
	parsed, err := meta.LabelSelectorAsSelector(selector)
	must(t, err)
	return !parsed.Empty() && parsed.Matches(labels.Set(set))
}

func TestEverySelectorFindsItsTarget(t *testing.T) {
	objects := render(t, everything)
	deployment := objects.deployment(t)
	selectors := []*meta.LabelSelector{
		deployment.Spec.Selector,
		only[*policy.PodDisruptionBudget](t, objects).Spec.Selector,
		&only[*networking.NetworkPolicy](t, objects).Spec.PodSelector,
	}
	var monitored []string
	for _, service := range all[*core.Service](objects) {
		selectors = append(selectors, &meta.LabelSelector{MatchLabels: service.Spec.Selector})
		isTarget := func(port core.ContainerPort) bool { return port.Name == service.Spec.Ports[0].TargetPort.StrVal }
		if !slices.ContainsFunc(deployment.Spec.Template.Spec.Containers[0].Ports, isTarget) {
			t.Errorf("%s names no port of the pod", service.Name)
		}
		if selects(t, &only[*monitoring.ServiceMonitor](t, objects).Spec.Selector, service.Labels) {
			monitored = append(monitored, service.Name)
		}
	}
	for _, selector := range selectors {
		if !selects(t, selector, deployment.Spec.Template.Labels) {
			t.Errorf("%v misses the pods", selector)
		}
	}
	// The operator names the job after the Service, and the alerts select that job.
	if !slices.Equal(monitored, []string{"prod-evenkeel-ops"}) {
		t.Errorf("the ServiceMonitor selects %v", monitored)
	}
}

func TestLongNamesStayValidAndDistinct(t *testing.T) {
	services := all[*core.Service](render(t, everything, "--set=fullnameOverride=a.b"+strings.Repeat("c", 80)))
	for _, service := range services {
		if faults := validation.IsDNS1035Label(service.Name); faults != nil {
			t.Errorf("%s: %v", service.Name, faults)
		}
	}
	if services[0].Name == services[1].Name {
		t.Errorf("both Services are named %s", services[0].Name)
	}
}

func TestWrongValuesAreRefusedByName(t *testing.T) {
	for values, named := range map[string]string{
		"replicaCount=3":                    "replicaCount",
		"kafka.brokers={kafka}":             "brokers",
		"kafka.sasl.mechanism=PLAIN":        "kafka.sasl.existingSecret",
		"redis.tls.certKey=tls.crt":         "redis.tls.existingSecret",
		"redis.url=redis://:secret@cache":   "redis.existingSecret",
		"redis.mode=sentinel":               "redis.sentinel.master",
		"planning.budgetMilliseconds=20000": "planning.budgetCeilingSeconds",
		"web.enabled=true":                  "web.existingSecret",
		"env.EVENKEEL_BUDGET_CEILING=1h":    "EVENKEEL_BUDGET_CEILING",
		"env.EVENKEEL_REDIS_PASSWORD=x":     "EVENKEEL_REDIS_PASSWORD",
		"alerts.budgetShare=0":              "budgetShare",

		"kafka.sasl.mechanism=OAUTHBEARER,kafka.sasl.existingSecret=client":                                "kafka.sasl.oauth.tokenUrl",
		"kafka.sasl.mechanism=AWS-MSK-IAM,kafka.sasl.existingSecret=client":                                "kafka.sasl.existingSecret",
		"kafka.sasl.mechanism=AWS-MSK-IAM,keda.enabled=true":                                               "keda.prometheus.address",
		"keda.enabled=true,keda.prometheus.address=http://p,resources.requests=null,resources.limits=null": "resources.requests.cpu",
	} {
		_, err := template("--set=" + values)
		if _, said, _ := strings.Cut(fmt.Sprint(err), "\n"); !strings.Contains(said, named) {
			t.Errorf("%s: got %v, want an error that names %s", values, err, named)
		}
	}
}
