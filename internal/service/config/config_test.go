package config_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/format/project"
	"evenkeel/internal/service/config"
)

func load(settings ...string) (config.Config, error) {
	return config.Load(append([]string{"EVENKEEL_KAFKA_BROKERS=kafka:9092", "EVENKEEL_REDIS_URL=redis://cache"}, settings...))
}

func mustLoad(t *testing.T, settings ...string) config.Config {
	t.Helper()
	loaded, err := load(settings...)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func file(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheOperatorsDefaultsStartAsThePlanners(t *testing.T) {
	if diff := cmp.Diff(project.DefaultOptions(), mustLoad(t).Default.Options()); diff != "" {
		t.Error(diff)
	}
}

func TestEveryOptionHasAnOperatorDefault(t *testing.T) {
	got := mustLoad(t, "EVENKEEL_DEFAULT_ALGORITHM=L-NSGA3", "EVENKEEL_DEFAULT_BUDGET=250ms", "EVENKEEL_DEFAULT_MAX_SCHEDULES=1e+06",
		"EVENKEEL_DEFAULT_SEED=012", "EVENKEEL_DEFAULT_WEIGHTS=1, 0.5 ,0", "EVENKEEL_DEFAULT_STRETCH=0.5", "EVENKEEL_DEFAULT_LATENESS=any", "EVENKEEL_DEFAULT_STABILITY=0")
	want := project.Options{
		Algorithm: project.LNSGA3, Budget: 250 * time.Millisecond, MaxSchedules: 1_000_000, Seed: 12,
		Weights: [3]project.Amount{1000, 500, 0}, Stretch: 0.5, Lateness: project.AnyLateness,
	}
	if diff := cmp.Diff(want, got.Default.Options()); diff != "" {
		t.Error(diff)
	}
}

func TestAWrongVariableIsNamed(t *testing.T) {
	for _, setting := range []string{
		"KAFKA_BROKERS=", "KAFKA_BROKERS= , ", "KAFKA_BROKERS=kafka", "KAFKA_BROKERS=PLAINTEXT://kafka:9092", "KAFKA_BROKERS=a:1 b:2",
		"KAFKA_BROKERS=kafka:99999", "KAFKA_PARTITIONS=0", "KAFKA_PARTITIONS=2.5", "KAFKA_REPLICATION=-1", "KAFKA_TIMEOUT=10",
		"KAFKA_CREATE_TOPICS=maybe", "KAFKA_PLANS_TOPIC=a b", "KAFKA_STATE_TOPIC=schedules", "KAFKA_COMPRESSION=zip",
		"KAFKA_MAX_MESSAGE_BYTES=1GiB", "KAFKA_MAX_MESSAGE_BYTES=16MB", "KAFKA_SASL_MECHANISM=gssapi", "KAFKA_SASL_MECHANISM=plain",
		"KAFKA_TLS_CA_FILE=absent.pem", "KAFKA_TLS_CA_FILE=config.go", "KAFKA_TLS_CERT_FILE=config.go", "KAFKA_SASL_PASSWORD_FILE=absent",
		"REDIS_URL=", "REDIS_URL=cache:6379", "REDIS_URL=http://cache", "REDIS_URL=redis://cache/x", "REDIS_URL=redis://cache?x=1",
		"REDIS_URL=redis://a?addr=b:1", "REDIS_URL_FILE=config.go", "REDIS_PASSWORD_FILE=config.go", "REDIS_MODE=ring", "REDIS_MODE=sentinel", "REDIS_SENTINEL_MASTER=main",
		"REDIS_KEY_PREFIX={x}", "REDIS_TTL=-1h", "DEFAULT_ALGORITHM=fast", "DEFAULT_BUDGET=0s", "DEFAULT_WEIGHTS=1,1", "DEFAULT_WEIGHTS=0,0,0",
		"DEFAULT_STRETCH=-1", "DEFAULT_LATENESS=never", "DEFAULT_STABILITY=NaN", "DEFAULT_MAX_SCHEDULES=-5", "BUDGET_CEILING=0s", "REFINE_CEILING=-1s", "THREADS=-1", "SHUTDOWN_GRACE=0s",
		"EVENT_TYPE_PREFIX=com acme.", "EVENT_TYPE_PREFIX=\xff", "OUTPUT_TYPE_PREFIX=a\tb", "OUTPUT_TYPE_PREFIX=" + strings.Repeat("a", 201),
		"LOG_LEVEL=loud", "LOG_FORMAT=xml", "OPS_ADDR=8080", "OPS_PPROF=true", "OPS_PORT=8080", "WEB_ADDR=:8080", "WEB_TOKEN=short",
	} {
		name, _, _ := strings.Cut("EVENKEEL_"+setting, "=")
		if _, err := load("EVENKEEL_" + setting); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gave %v", setting, err)
		}
	}
}

func TestATokenLoginIsCheckedAsAWhole(t *testing.T) {
	const oauth = "MECHANISM=OAUTHBEARER USERNAME=id PASSWORD=secret OAUTH_TOKEN_URL=https://issuer/token "
	for settings, wrong := range map[string]string{
		oauth + "OAUTH_SCOPES=a,b OAUTH_EXTENSIONS=logicalCluster=lkc-1,pool=a=b": "",
		"MECHANISM=AWS_MSK_IAM AWS_REGION=us-gov-west-1":                          "",
		oauth + "OAUTH_TOKEN_URL=":                                                "OAUTH_TOKEN_URL",
		oauth + "OAUTH_TOKEN_URL=issuer/token":                                    "OAUTH_TOKEN_URL",
		oauth + "OAUTH_TOKEN_URL=https://id:hunter2@issuer":                       "OAUTH_TOKEN_URL",
		oauth + "OAUTH_TOKEN_URL=http://issuer OAUTH_CA_FILE=ca.crt":              "OAUTH_TOKEN_URL",
		oauth + "OAUTH_CA_FILE=config.go":                                         "OAUTH_CA_FILE",
		oauth + "OAUTH_EXTENSIONS=cluster":                                        "OAUTH_EXTENSIONS",
		oauth + "OAUTH_EXTENSIONS=auth=hunter2":                                   "OAUTH_EXTENSIONS",
		oauth + "OAUTH_EXTENSIONS=a=b\x01c=d":                                     "OAUTH_EXTENSIONS",
		oauth + "PASSWORD=":                                                       "PASSWORD",
		oauth + "MECHANISM=PLAIN":                                                 "MECHANISM",
		oauth + "AWS_REGION=eu-west-1":                                            "AWS_REGION",
		"MECHANISM=AWS-MSK-IAM AWS_REGION=Ireland":                                "AWS_REGION",
		"MECHANISM=AWS-MSK-IAM PASSWORD=hunter2":                                  "MECHANISM",
	} {
		const group = "EVENKEEL_KAFKA_SASL_"
		var environ []string
		for setting := range strings.FieldsSeq(settings) {
			environ = append(environ, group+setting)
		}
		_, err := load(environ...)
		if text := fmt.Sprint(err); (err == nil) != (wrong == "") || err != nil && !strings.HasPrefix(text, group+wrong+":") || strings.Contains(text, "hunter2") {
			t.Errorf("%s gave %v", settings, err)
		}
	}
}

func TestOneFailedStartNamesEveryWrongVariable(t *testing.T) {
	_, err := config.Load([]string{"EVENKEEL_THREADS=many", "EVENKEEL_KAFKA_TIMEOUT=soon", "EVENKEEL_KAFKA_BROKER=kafka:9092", "EVENKEEL_GROUP=x"})
	want := `EVENKEEL_KAFKA_BROKER: no such setting; did you mean EVENKEEL_KAFKA_BROKERS?
EVENKEEL_GROUP: no such setting; did you mean EVENKEEL_KAFKA_GROUP?
EVENKEEL_KAFKA_TIMEOUT: cannot read "soon": want a duration with its unit, such as 250ms, 10s or 2h
EVENKEEL_THREADS: cannot read "many": want a whole number
EVENKEEL_KAFKA_BROKERS: required, such as kafka-1:9092,kafka-2:9092
EVENKEEL_REDIS_URL: required, such as redis://localhost:6379`
	if diff := cmp.Diff(want, fmt.Sprint(err)); diff != "" {
		t.Error(diff)
	}
}

func TestServiceLinksAndTestVariablesAreNoTypos(t *testing.T) {
	mustLoad(t, "EVENKEEL_SERVICE_HOST=10.0.0.1", "EVENKEEL_SERVICE_PORT=80", "EVENKEEL_SERVICE_PORT_OPS=80", "EVENKEEL_PORT=tcp://10.0.0.1:80",
		"EVENKEEL_REDIS_PORT=tcp://10.0.0.2:6379", "EVENKEEL_REDIS_PORT_6379_TCP=tcp://10.0.0.2:6379", "EVENKEEL_WEB_PORT_80_TCP_PROTO=tcp",
		"EVENKEEL_PORT_80_TCP_PORT=80", "EVENKEEL_PORT_80_TCP_ADDR=10.0.0.1", "EVENKEEL_TEST_STACK_DIR=/somewhere")
}

func TestValuesAreTrimmedAndAnEmptyOneIsUnset(t *testing.T) {
	got := mustLoad(t, "EVENKEEL_KAFKA_BROKERS= a:1, [::1]:2 ,\r", "EVENKEEL_KAFKA_GROUP=", "EVENKEEL_KAFKA_PARTITIONS= 3\r", "EVENKEEL_KAFKA_MAX_MESSAGE_BYTES=2Mi").Kafka
	if !slices.Equal(got.Brokers, []string{"a:1", "[::1]:2"}) || got.Group != "evenkeel" || got.Partitions != 3 || got.MaxMessageBytes != 2<<20 {
		t.Errorf("got %+v", got)
	}
}

func TestLoadNeitherReadsNorChangesTheProcessEnvironment(t *testing.T) {
	t.Setenv("USERNAME", "root")
	t.Setenv("EVENKEEL_KAFKA_GROUP", "outside")
	before := slices.Sorted(slices.Values(os.Environ()))
	if got := mustLoad(t, "USERNAME=root"); got.Redis.Username != "" || got.Kafka.Group != "evenkeel" {
		t.Errorf("got %+v", got)
	}
	if !slices.Equal(before, slices.Sorted(slices.Values(os.Environ()))) {
		t.Error("the environment changed")
	}
}

func TestKafkaAloneNeedsNoRedis(t *testing.T) {
	if _, err := config.LoadKafka([]string{"EVENKEEL_KAFKA_BROKERS=kafka:9092"}); err != nil {
		t.Error(err)
	}
}

func TestThePageLeavesLoopbackOnlyWithATokenOrAnOptOut(t *testing.T) {
	mustLoad(t, "EVENKEEL_WEB_ADDR=127.0.0.1:8080")
	mustLoad(t, "EVENKEEL_WEB_ADDR=:8080", "EVENKEEL_WEB_PUBLIC=true")
	mustLoad(t, "EVENKEEL_WEB_ADDR=:8080", "EVENKEEL_WEB_TOKEN_FILE="+file(t, "0123456789abcdef\n"))
	if _, err := load("EVENKEEL_WEB_ADDR=127.0.0.1:8080", "EVENKEEL_OPS_ADDR=:8080"); err == nil {
		t.Error("the page may share the ops port")
	}
}

func TestSecretsComeFromFilesLessTheFinalLineBreak(t *testing.T) {
	const text = " with spaces and more "
	path := file(t, "\ufeff"+text+"\r\n")
	got := mustLoad(t, "EVENKEEL_KAFKA_SASL_MECHANISM=PLAIN", "EVENKEEL_KAFKA_SASL_USERNAME=u", "EVENKEEL_KAFKA_SASL_PASSWORD_FILE="+path,
		"EVENKEEL_REDIS_PASSWORD_FILE="+path, "EVENKEEL_REDIS_SENTINEL_PASSWORD_FILE="+path,
		"EVENKEEL_REDIS_URL=", "EVENKEEL_REDIS_URL_FILE="+file(t, "rediss://u:old@cache/2\n"))
	target, err := got.Redis.Target()
	if err != nil || target.Username != "u" || target.Database != 2 || !target.TLS.Enabled || target.Addrs[0] != "cache:6379" {
		t.Errorf("got %+v, %v", target, err)
	}
	for i, secret := range []config.Secret{got.Kafka.SASL.Password, target.Password, got.Redis.Sentinel.Password} {
		if secret.Reveal() != text {
			t.Errorf("secret %d is %q", i, secret.Reveal())
		}
	}
}

func TestASecretFileSavedAsUTF16GivesTheSameText(t *testing.T) {
	if got := mustLoad(t, "EVENKEEL_REDIS_PASSWORD_FILE="+file(t, "\xff\xfep\x00\xe4\x00\r\x00\n\x00")).Redis.Password.Reveal(); got != "pä" {
		t.Errorf("got %q", got)
	}
}

func TestSecretsNeverPrint(t *testing.T) {
	loaded := mustLoad(t, "EVENKEEL_REDIS_URL=redis://u:hunter2@cache", "EVENKEEL_REDIS_PASSWORD=hunter2", "EVENKEEL_WEB_TOKEN=hunter2hunter2hunter2")
	target, _ := loaded.Redis.Target()
	var out bytes.Buffer
	for _, value := range []any{loaded, &loaded, target, struct{ hidden config.Config }{loaded}} {
		fmt.Fprintf(&out, "%[1]v %+[1]v %#[1]v %[1]s %[1]q", value)
		slog.New(slog.NewJSONHandler(&out, nil)).Info("", "config", value)
		slog.New(slog.NewTextHandler(&out, nil)).Info("", "config", value)
		_ = json.NewEncoder(&out).Encode(value)
	}
	for _, setting := range []string{
		"REDIS_URL=redis://u:hunter2%@cache", "REDIS_URL=redis://u:hunter2/x@cache", "REDIS_URL=redis://u:1/hunter2@cache",
		"REDIS_URL=redis://u:1?hunter2@cache", "REDIS_URL=hunter2", "REDIS_PASWORD=hunter2", "REDIS_PASSWORD_FILE=hunter2",
		"KAFKA_BROKERS=u:hunter2@kafka:9092", "WEB_TOKEN=hunter2", "KAFKA_TLS_CA_FILE=hunter2",
	} {
		_, err := load("EVENKEEL_" + setting)
		if err == nil {
			t.Errorf("%s is accepted", setting)
		}
		fmt.Fprintln(&out, err)
	}
	if strings.Contains(out.String(), "hunter2") {
		t.Error(out.String())
	}
}

func TestTheManualListsEverySettingWithItsDefault(t *testing.T) {
	page, err := os.ReadFile("../../../docs/settings.md")
	if err != nil {
		t.Fatal(err)
	}
	documented, actual := map[string]string{}, map[string]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `(EVENKEEL_\\w+)` \\|(?: `([^`]*)`)?").FindAllStringSubmatch(string(page), -1) {
		documented[row[1]] = row[2]
	}
	for _, setting := range config.Settings() {
		actual[setting.Name] = setting.Default
	}
	if diff := cmp.Diff(actual, documented); diff != "" {
		t.Error(diff)
	}
}
