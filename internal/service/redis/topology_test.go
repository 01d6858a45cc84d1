//go:build stack

package redis_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	goredis "github.com/redis/go-redis/v9"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/redis"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

// narrowUser has the ACL that docs/settings.md calls enough.
const narrowUser = "user evenkeel on >s3cret/@ ~evenkeel:* +get +set +del"

var login = []string{"EVENKEEL_REDIS_USERNAME=evenkeel", "EVENKEEL_REDIS_PASSWORD=s3cret/@"}

// server is a redis-server of the test's own, which speaks only TLS and demands a client certificate.
type server struct {
	port  int
	addr  string
	admin *goredis.Client
	kill  func()
}

func clientTLS() []string {
	return []string{
		"EVENKEEL_REDIS_TLS_CA_FILE=" + stacktest.File("ca.crt"),
		"EVENKEEL_REDIS_TLS_CERT_FILE=" + stacktest.File("client.crt"), "EVENKEEL_REDIS_TLS_KEY_FILE=" + stacktest.File("client.key"),
	}
}

func startServer(t *testing.T, flags []string, lines ...string) server {
	t.Helper()
	stacktest.RequireReal(t)
	port, dir := stacktest.FreePort(t), t.TempDir()
	lines = append([]string{
		"bind 127.0.0.1", "port 0", fmt.Sprint("tls-port ", port), `save ""`, "tls-replication yes", "tls-cluster yes",
		fmt.Sprintf("tls-cert-file %q\ntls-key-file %q", stacktest.File("server.crt"), stacktest.File("server.key")),
		fmt.Sprintf("tls-ca-cert-file %q", stacktest.File("ca.crt")), "user default on >admin ~* &* +@all",
	}, lines...)
	must(t, os.WriteFile(filepath.Join(dir, "redis.conf"), []byte(strings.Join(lines, "\n")+"\n"), 0o600))
	process := exec.Command("redis-server", append([]string{"redis.conf"}, flags...)...)
	process.Dir = dir
	must(t, process.Start())
	secure, err := config.TLS{CAFile: stacktest.File("ca.crt"), CertFile: stacktest.File("client.crt"), KeyFile: stacktest.File("client.key")}.Client()
	must(t, err)
	s := server{port: port, addr: fmt.Sprint("127.0.0.1:", port), kill: func() { _, _ = process.Process.Kill(), process.Wait() }}
	s.admin = goredis.NewClient(&goredis.Options{Addr: s.addr, Password: "admin", TLSConfig: secure})
	t.Cleanup(func() { _ = s.admin.Close(); s.kill() })
	stacktest.Eventually(t, func() error { return s.admin.Ping(t.Context()).Err() })
	return s
}

func (s server) reports(t *testing.T, text string, command ...any) {
	t.Helper()
	stacktest.Eventually(t, func() error {
		if reply, err := s.admin.Do(t.Context(), command...).Result(); !strings.Contains(fmt.Sprint(reply), text) {
			return errors.Join(err, fmt.Errorf("%v gives %v", command, reply))
		}
		return nil
	})
}

func roundTrip(t *testing.T, cache *redis.Cache, key string) error {
	if err := cache.Set(t.Context(), key, []byte(key), time.Hour); err != nil {
		return err
	}
	if got, err := cache.Get(t.Context(), key); string(got) != key {
		return errors.Join(err, fmt.Errorf("%s holds %q", key, got))
	}
	return errors.Join(cache.Delete(t.Context(), "other"), cache.Ping(t.Context()))
}

func TestMutualTLSAndANarrowACL(t *testing.T) {
	t.Parallel()
	s := startServer(t, nil, narrowUser+" +select")
	sound := append(clientTLS(), "EVENKEEL_REDIS_URL=rediss://evenkeel:s3cret%2F%40@"+s.addr+"/3")
	must(t, roundTrip(t, connect(t, sound...), "a"))
	s.reports(t, "db3:keys=1", "info", "keyspace")

	for cause, settings := range map[string][]string{
		"WRONGPASS":         {"EVENKEEL_REDIS_PASSWORD=s3cret-but-wrong"},
		"NOPERM":            {"EVENKEEL_REDIS_KEY_PREFIX=other"},
		"unknown authority": {"EVENKEEL_REDIS_TLS_CA_FILE="},
		"not elsewhere":     {"EVENKEEL_REDIS_TLS_SERVER_NAME=elsewhere"},
		"redis: reading":    {"EVENKEEL_REDIS_TLS_CERT_FILE=", "EVENKEEL_REDIS_TLS_KEY_FILE="},
	} {
		err := connect(t, slices.Concat(sound, settings)...).Ping(t.Context())
		if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%v gave %v", settings, err)
		}
	}
}

func TestSentinelLeadsToTheNewMasterAfterACrash(t *testing.T) {
	t.Parallel()
	master := startServer(t, nil, narrowUser, "repl-diskless-sync-delay 0")
	replica := startServer(t, nil, narrowUser, fmt.Sprint("replicaof 127.0.0.1 ", master.port), "masterauth admin")
	replica.reports(t, "master_link_status:up", "info", "replication")
	sentinel := startServer(t, []string{"--sentinel"}, "user watcher on >other-secret &* +sentinel +subscribe +ping",
		fmt.Sprintf("sentinel monitor main 127.0.0.1 %d 1", master.port), "sentinel auth-pass main admin",
		"sentinel down-after-milliseconds main 2000", "sentinel failover-timeout main 5000")
	sentinel.reports(t, "master-link-status:ok", "sentinel", "replicas", "main")

	cache := connect(t, slices.Concat(clientTLS(), login, []string{
		"EVENKEEL_REDIS_MODE=sentinel", "EVENKEEL_REDIS_SENTINEL_MASTER=main", "EVENKEEL_REDIS_URL=rediss://" + sentinel.addr,
		"EVENKEEL_REDIS_SENTINEL_USERNAME=watcher", "EVENKEEL_REDIS_SENTINEL_PASSWORD=other-secret",
	})...)
	must(t, roundTrip(t, cache, "before"))
	master.kill()
	stacktest.Eventually(t, func() error { return roundTrip(t, cache, "after") })
	replica.reports(t, "after", "get", "evenkeel:after")
}

func TestAClusterSpreadsKeysThatLookLikeOneHashTag(t *testing.T) {
	t.Parallel()
	var nodes []server
	for _, slots := range [][2]int{{0, 5460}, {5461, 10922}, {10923, 16383}} {
		bus := stacktest.FreePort(t)
		node := startServer(t, nil, narrowUser+" +cluster|slots +command +asking", "cluster-enabled yes", fmt.Sprint("cluster-port ", bus))
		must(t, node.admin.Do(t.Context(), "cluster", "addslotsrange", slots[0], slots[1]).Err())
		for _, earlier := range nodes {
			must(t, earlier.admin.Do(t.Context(), "cluster", "meet", "127.0.0.1", node.port, bus).Err())
		}
		nodes = append(nodes, node)
	}
	for _, node := range nodes {
		node.reports(t, "cluster_state:ok", "cluster", "info")
	}
	cache := connect(t, slices.Concat(clientTLS(), login, []string{"EVENKEEL_REDIS_MODE=cluster", "EVENKEEL_REDIS_URL=rediss://" + nodes[0].addr})...)
	for i := range 30 {
		must(t, roundTrip(t, cache, fmt.Sprint("{tenant}project-", i)))
	}
	for _, node := range nodes {
		if node.admin.DBSize(t.Context()).Val() == 0 {
			t.Errorf("%s got no key", node.addr)
		}
	}
}

func TestAFullServerRefusesWritesButIsStillRead(t *testing.T) {
	t.Parallel()
	full := startServer(t, nil, narrowUser, "maxmemory-policy noeviction")
	cache := connect(t, slices.Concat(login, clientTLS(), []string{"EVENKEEL_REDIS_URL=rediss://" + full.addr})...)
	projects := store.NewStore(nil, cache, store.Config{PopulationTTL: time.Hour})
	projects.KeepPopulation(t.Context(), "old", []byte("kept"))

	must(t, full.admin.ConfigSet(t.Context(), "maxmemory", "1").Err())
	projects.KeepPopulation(t.Context(), "new", []byte("refused"))
	if got := projects.Population(t.Context(), "old"); string(got) != "kept" {
		t.Errorf("after a refused write, a read gives %q", got)
	}
	if err := cache.Ping(t.Context()); err == nil || !strings.Contains(err.Error(), "OOM") {
		t.Errorf("the check gives %v", err)
	}

	must(t, full.admin.ConfigSet(t.Context(), "maxmemory", "0").Err())
	must(t, cache.Ping(t.Context()))
	projects.KeepPopulation(t.Context(), "new", []byte("kept"))
	if got := projects.Population(t.Context(), "new"); string(got) != "kept" {
		t.Errorf("with room again, a write leaves %q", got)
	}
}
