package config

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// testPrefix is kept for tests and scripts/stack.
const testPrefix = prefix + "TEST_"

// Kubernetes gives every pod variables for each Service of its namespace, and a
// Service is likely to be called evenkeel or evenkeel-something.
var (
	serviceLinkName  = regexp.MustCompile(`_(SERVICE_HOST|SERVICE_PORT(_\w+)?|PORT_\d+_(TCP|UDP|SCTP)(_(PROTO|PORT|ADDR))?)$`)
	serviceLinkValue = regexp.MustCompile(`^(tcp|udp|sctp)://`)
)

func isServiceLink(name, value string) bool {
	return serviceLinkName.MatchString(name) || strings.HasSuffix(name, "_PORT") && serviceLinkValue.MatchString(value)
}

// ours picks the settings out of environ and reports the names that are none.
// An empty value counts as unset, as templates and compose files intend it.
func ours(environ []string) (map[string]string, problems) {
	given := map[string]string{}
	var found problems
	for _, entry := range environ {
		name, value, _ := strings.Cut(entry, "=")
		index := slices.IndexFunc(Settings(), func(s Setting) bool { return s.Name == name })
		switch {
		case index >= 0 && strings.TrimSpace(value) == "":
			delete(given, name)
		case index >= 0 && Settings()[index].Secret:
			given[name] = strings.TrimRight(value, "\r\n")
		case index >= 0:
			given[name] = strings.TrimSpace(value)
		case strings.HasPrefix(strings.ToUpper(name), prefix) && !strings.HasPrefix(name, testPrefix) && !isServiceLink(name, value):
			found = append(found, fmt.Errorf("%s: no such setting%s", name, suggestion(name)))
		}
	}
	return given, found
}

func suggestion(name string) string {
	name = strings.ToUpper(name)
	ending := "_" + strings.TrimPrefix(name, prefix)
	best, least := "", 5
	for _, setting := range Settings() {
		distance := levenshtein.ComputeDistance(name, setting.Name)
		if strings.HasSuffix(setting.Name, ending) {
			distance = min(distance, 1) // the group is left out, as in EVENKEEL_BROKERS
		}
		if distance < least {
			best, least = setting.Name, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}
