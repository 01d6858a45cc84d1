// Package config reads the EVENKEEL_* variables. docs/settings.md describes each.
package config

import (
	"log/slog"
	"time"

	"evenkeel/internal/format/project"
)

// Fields are named by split_words, never by an envconfig tag, which would fall
// back to the bare name: USER instead of EVENKEEL_REDIS_USER.

// Config is every setting of the service.
type Config struct {
	Kafka Kafka
	Redis Redis

	EventTypePrefix  string `split_words:"true"`
	OutputTypePrefix string `split_words:"true"`

	Default       Defaults
	BudgetCeiling time.Duration `split_words:"true" default:"10s"`
	RefineCeiling time.Duration `split_words:"true" default:"5m"`
	Threads       Int           `default:"0"`
	ShutdownGrace time.Duration `split_words:"true" default:"25s"`

	Log Log
	Ops Ops
	Web Web
}

// Kafka says where the brokers are, how to talk to them, and which topics to use.
type Kafka struct {
	Brokers  List
	ClientID string `split_words:"true" default:"evenkeel"`
	Group    string `default:"evenkeel"`

	EventsTopic     string `split_words:"true" default:"project-events"`
	PlansTopic      string `split_words:"true" default:"schedules"`
	RejectionsTopic string `split_words:"true" default:"project-events.rejected"`
	StateTopic      string `split_words:"true" default:"project-state"`

	CreateTopics    bool   `split_words:"true" default:"true"`
	Partitions      Int    `default:"12"`
	Replication     Int    `default:"0"`
	MaxMessageBytes Bytes  `split_words:"true" default:"16MiB"`
	Compression     Choice `default:"snappy"`

	Timeout        time.Duration `default:"10s"`
	SessionTimeout time.Duration `split_words:"true" default:"10s"`

	TLS  TLS
	SASL SASL
}

// SASL is a Kafka login. An empty mechanism means none.
type SASL struct {
	Mechanism    Choice
	Username     string // with OAuthBearer, the client's id
	Password     Secret // and its secret
	PasswordFile string `split_words:"true"`
	OAuth        OAuth
	AWSRegion    string `split_words:"true"`
}

// OAuth says where and how client credentials are exchanged for a token.
type OAuth struct {
	TokenURL   string `split_words:"true"`
	CAFile     string `split_words:"true"`
	Scopes     List
	Audience   string
	Extensions List // key=value, for the broker
}

// The SASL mechanisms, in the lower case of a Choice.
const (
	Plain       Choice = "plain"
	ScramSHA256 Choice = "scram-sha-256"
	ScramSHA512 Choice = "scram-sha-512"
	OAuthBearer Choice = "oauthbearer"
	AWSMSKIAM   Choice = "aws-msk-iam"
)

// Redis says where the cache is and how to talk to it.
type Redis struct {
	URL          Secret
	URLFile      string `split_words:"true"`
	Mode         Choice `default:"single"`
	Username     string
	Password     Secret
	PasswordFile string `split_words:"true"`

	KeyPrefix string        `split_words:"true" default:"evenkeel"`
	TTL       time.Duration `default:"168h"`
	Timeout   time.Duration `default:"1s"`

	Sentinel Sentinel
	TLS      TLS
}

// The Redis topologies.
const (
	RedisSingle   Choice = "single"
	RedisSentinel Choice = "sentinel"
	RedisCluster  Choice = "cluster"
)

// Sentinel names the master, and holds the login of the sentinels themselves.
type Sentinel struct {
	Master       string
	Username     string
	Password     Secret
	PasswordFile string `split_words:"true"`
}

// Defaults are the options of a project whose document sets none.
type Defaults struct {
	Algorithm    Choice           `default:"auto"`
	Budget       time.Duration    `default:"1s"`
	MaxSchedules Int              `split_words:"true" default:"0"`
	Seed         Int              `default:"1"`
	Weights      Weights          `default:"1,1,1"`
	Stretch      float64          `default:"0.05"`
	Lateness     project.Lateness `default:"0.1"`
	Stability    float64          `default:"0.15"`
}

// Options returns the defaults as the planner takes them.
func (d Defaults) Options() project.Options {
	return project.Options{
		Algorithm: project.Algorithm(d.Algorithm), Budget: d.Budget, MaxSchedules: int64(d.MaxSchedules),
		Seed: int64(d.Seed), Weights: d.Weights, Stretch: d.Stretch, Lateness: d.Lateness, Stability: d.Stability,
	}
}

// Log shapes the service's log.
type Log struct {
	Level  slog.Level `default:"info"`
	Format Choice     `default:"json"`
}

// Ops is the port for probes and metrics.
type Ops struct {
	Addr  string
	Pprof bool `default:"false"`
}

// Web is the live page and its API. An empty address turns them off.
type Web struct {
	Addr      string
	Token     Secret
	TokenFile string `split_words:"true"`
	Public    bool   `default:"false"`
	Actions   bool   `default:"false"`
}
