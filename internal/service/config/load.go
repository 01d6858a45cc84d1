package config

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/kelseyhightower/envconfig"
)

const (
	product = "EVENKEEL"
	prefix  = product + "_"
)

// Load reads and checks the settings in environ, which has the form of
// os.Environ. Its error has a line for each wrong variable, which it names.
func Load(environ []string) (Config, error) {
	config, found := parse(environ)
	found.checkKafka(&config.Kafka)
	found.checkRedis(&config.Redis)
	found.checkTypePrefix("EVENT_TYPE_PREFIX", config.EventTypePrefix)
	found.checkTypePrefix("OUTPUT_TYPE_PREFIX", config.OutputTypePrefix)
	found.checkPlanning(config)
	found.checkServers(&config)
	return config, errors.Join(found...)
}

// LoadKafka is Load for a program that talks to Kafka alone.
func LoadKafka(environ []string) (Kafka, error) {
	config, found := parse(environ)
	found.checkKafka(&config.Kafka)
	return config.Kafka, errors.Join(found...)
}

func parse(environ []string) (Config, problems) {
	given, found := ours(environ)
	// envconfig stops at the first bad value. Drop it and go again, to name them all.
	for {
		var config Config
		err := process(given, &config)
		var bad *envconfig.ParseError
		if !errors.As(err, &bad) || given[bad.KeyName] == "" {
			if err != nil {
				found = append(found, err)
			}
			return config, found
		}
		found = append(found, fmt.Errorf("%s: cannot read %q: %s", bad.KeyName, bad.Value, expected(bad)))
		delete(given, bad.KeyName)
	}
}

func expected(bad *envconfig.ParseError) string {
	switch bad.TypeName {
	case "time.Duration":
		return "want a duration with its unit, such as 250ms, 10s or 2h"
	case "bool":
		return "want true or false"
	case "float64":
		return "want a number such as 0.2"
	case "slog.Level":
		return "want debug, info, warn or error"
	}
	return bad.Err.Error()
}

var processEnvironment sync.Mutex

// process runs envconfig on the given variables. It reads only the process's own
// environment, so they stand in for the real ones during the call.
func process(given map[string]string, config *Config) error {
	processEnvironment.Lock()
	defer processEnvironment.Unlock()
	for _, setting := range Settings() {
		before, wasSet := os.LookupEnv(setting.Name)
		defer func() { _ = setOrUnset(setting.Name, before, wasSet) }()
		value, isSet := given[setting.Name]
		if err := setOrUnset(setting.Name, value, isSet); err != nil {
			return fmt.Errorf("%s: %w", setting.Name, err)
		}
	}
	return envconfig.Process(product, config)
}

func setOrUnset(name, value string, set bool) error {
	if set {
		return os.Setenv(name, value)
	}
	return os.Unsetenv(name)
}

// Setting describes one variable.
type Setting struct {
	Name    string
	Default string
	Secret  bool
}

// Settings lists every variable, as envconfig derives them from Config.
var Settings = sync.OnceValue(func() []Setting {
	var table strings.Builder
	const row = "{{range .}}{{usage_key .}}\t{{usage_default .}}\t{{.Field.Type}}\n{{end}}"
	if err := envconfig.Usagef(product, &Config{}, &table, row); err != nil {
		panic(err) // the struct and the template are both constant
	}
	var settings []Setting
	for line := range strings.Lines(table.String()) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		settings = append(settings, Setting{Name: cells[0], Default: cells[1], Secret: cells[2] == "config.Secret"})
	}
	return settings
})
