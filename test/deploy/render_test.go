package deploy

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	monitoring "github.com/prometheus-operator/prometheus-operator/pkg/apis/monitoring/v1"
	apps "k8s.io/api/apps/v1"
	autoscaling "k8s.io/api/autoscaling/v2"
	core "k8s.io/api/core/v1"
	networking "k8s.io/api/networking/v1"
	policy "k8s.io/api/policy/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/json"
	"sigs.k8s.io/yaml"
)

const (
	chart      = repository + "/charts/evenkeel"
	everything = "--values=testdata/everything.yaml"
	oauth      = "--values=testdata/oauth.yaml"
)

// KEDA's own Go types would bring in most of its operator, so these two state
// the fields that the chart may use.
type scaledObject struct {
	meta.TypeMeta   `json:",inline"`
	meta.ObjectMeta `json:"metadata"`
	Spec            struct {
		ScaleTargetRef  reference `json:"scaleTargetRef"`
		MinReplicaCount int32     `json:"minReplicaCount"`
		MaxReplicaCount int32     `json:"maxReplicaCount"`
		Advanced        struct {
			Autoscaler struct {
				Name     string                                      `json:"name"`
				Behavior autoscaling.HorizontalPodAutoscalerBehavior `json:"behavior"`
			} `json:"horizontalPodAutoscalerConfig"`
		} `json:"advanced"`
		Triggers []struct {
			Type              string            `json:"type"`
			Metadata          map[string]string `json:"metadata"`
			AuthenticationRef reference         `json:"authenticationRef"`
		} `json:"triggers"`
	} `json:"spec"`
}

type triggerAuthentication struct {
	meta.TypeMeta   `json:",inline"`
	meta.ObjectMeta `json:"metadata"`
	Spec            struct {
		SecretTargetRef []struct {
			Parameter string `json:"parameter"`
			Name      string `json:"name"`
			Key       string `json:"key"`
		} `json:"secretTargetRef"`
	} `json:"spec"`
}

type reference struct {
	Name string `json:"name"`
}

func newObject(kind meta.TypeMeta) meta.Object {
	return map[string]meta.Object{
		"v1 Service":                              &core.Service{},
		"v1 ServiceAccount":                       &core.ServiceAccount{},
		"apps/v1 Deployment":                      &apps.Deployment{},
		"policy/v1 PodDisruptionBudget":           &policy.PodDisruptionBudget{},
		"networking.k8s.io/v1 NetworkPolicy":      &networking.NetworkPolicy{},
		"monitoring.coreos.com/v1 ServiceMonitor": &monitoring.ServiceMonitor{},
		"monitoring.coreos.com/v1 PrometheusRule": &monitoring.PrometheusRule{},
		"keda.sh/v1alpha1 ScaledObject":           &scaledObject{},
		"keda.sh/v1alpha1 TriggerAuthentication":  &triggerAuthentication{},
	}[kind.APIVersion+" "+kind.Kind]
}

// release is the objects that `helm template` prints.
type release []meta.Object

func template(values ...string) (string, error) {
	return run(exec.Command("helm", append([]string{"template", "prod", chart, "--namespace=plans"}, values...)...))
}

func render(t *testing.T, values ...string) release {
	t.Helper()
	output, err := template(values...)
	must(t, err)
	var objects release
	for document := range strings.SplitSeq(strings.TrimPrefix(output, "---\n"), "\n---\n") {
		object, err := decode(document)
		must(t, err)
		objects = append(objects, object)
	}
	return objects
}

// decode is as strict as the API server: no field is unknown, repeated, of another case or of another type.
func decode(document string) (meta.Object, error) {
	data, err := yaml.YAMLToJSONStrict([]byte(document))
	if err != nil {
		return nil, err
	}
	var kind meta.TypeMeta
	if err := json.UnmarshalCaseSensitivePreserveInts(data, &kind); err != nil {
		return nil, err
	}
	object := newObject(kind)
	if object == nil {
		return nil, fmt.Errorf("unknown kind %+v", kind)
	}
	faults, err := json.UnmarshalStrict(data, object)
	return object, errors.Join(append(faults, err)...)
}

func all[T meta.Object](objects release) (found []T) {
	for _, object := range objects {
		if typed, ok := object.(T); ok {
			found = append(found, typed)
		}
	}
	return found
}

func only[T meta.Object](t *testing.T, objects release) T {
	t.Helper()
	found := all[T](objects)
	if len(found) != 1 {
		t.Fatalf("the chart makes %d of %T", len(found), *new(T))
	}
	return found[0]
}

func (r release) deployment(t *testing.T) *apps.Deployment {
	t.Helper()
	return only[*apps.Deployment](t, r)
}

// settings are the container's variables that have a plain value.
func (r release) settings(t *testing.T) map[string]string {
	t.Helper()
	values := map[string]string{}
	for _, variable := range r.deployment(t).Spec.Template.Spec.Containers[0].Env {
		if _, repeated := values[variable.Name]; repeated {
			t.Errorf("%s is set twice", variable.Name)
		}
		values[variable.Name] = variable.Value
	}
	return values
}

func TestDecodingRefusesWhatTheAPIServerWould(t *testing.T) {
	const start = "apiVersion: apps/v1\nkind: Deployment\n"
	if _, err := decode(start + "spec: {replicas: 1}"); err != nil {
		t.Fatal(err)
	}
	for _, fault := range []string{"spec: {replica: 1}", "spec: {Replicas: 1}", "spec: {}\nspec: {}", "metadata: {labels: {a: 1}}"} {
		if _, err := decode(start + fault); err == nil {
			t.Errorf("%q passes", fault)
		}
	}
}
