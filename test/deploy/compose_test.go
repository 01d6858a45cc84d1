package deploy

import (
	"regexp"
	"slices"
	"testing"

	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/types"
)

// loadCompose checks the file against the Compose specification, as `docker compose config` does.
func loadCompose(t *testing.T) *types.Project {
	t.Helper()
	project, err := loader.LoadWithContext(t.Context(), types.ConfigDetails{
		WorkingDir:  repository,
		ConfigFiles: []types.ConfigFile{{Filename: repository + "/docker-compose.yml"}},
		Environment: types.Mapping{},
	})
	must(t, err)
	return project
}

func TestComposeHasItsSixServicesPinnedCheckedAndOnLoopback(t *testing.T) {
	project := loadCompose(t)
	want := []string{"generator", "jaeger", "kafka", "redis", "scheduler-1", "scheduler-2"}
	if names := project.ServiceNames(); !slices.Equal(names, want) {
		t.Errorf("the services are %v", names)
	}
	pinned, published := regexp.MustCompile(`:\d+\.\d+\.\d+`), map[string]bool{}
	for name, service := range project.Services {
		if service.Build == nil && !pinned.MatchString(service.Image) {
			t.Errorf("%s: %q is not pinned", name, service.Image)
		}
		if service.HealthCheck == nil && name != "generator" { // it serves nothing
			t.Errorf("%s has no health check", name)
		}
		for _, port := range service.Ports {
			if port.HostIP != "127.0.0.1" || published[port.Published] {
				t.Errorf("%s: %s:%s is beyond loopback, or taken", name, port.HostIP, port.Published)
			}
			published[port.Published] = true
		}
	}
}
