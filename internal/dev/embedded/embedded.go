// Package embedded runs a Kafka broker and a Redis server inside the process, on
// loopback. They speak the real protocols and are for trials and tests only.
package embedded

import (
	"fmt"
	"net"
	"strconv"
	"time"

	"github.com/alicebob/miniredis/v2"
	"github.com/twmb/franz-go/pkg/kfake"
)

// Kafka is an embedded cluster.
type Kafka struct {
	*kfake.Cluster
	Brokers []string

	ports   []int
	dataDir string
}

// StartKafka starts a broker on each port; 0 takes any free one. With a dataDir
// the cluster can be stopped and resumed, and without one it lives in memory.
func StartKafka(dataDir string, ports ...int) (*Kafka, error) {
	k := &Kafka{ports: ports, dataDir: dataDir}
	if err := k.Resume(); err != nil {
		return nil, err
	}
	k.Brokers, k.ports = k.ListenAddrs(), nil
	for _, broker := range k.Brokers {
		_, digits, _ := net.SplitHostPort(broker)
		port, _ := strconv.Atoi(digits)
		k.ports = append(k.ports, port)
	}
	return k, nil
}

// Resume starts a closed cluster again, on the same ports and data.
func (k *Kafka) Resume() error {
	cluster, err := kfake.NewCluster(kfake.Ports(k.ports...), kfake.DataDir(k.dataDir), kfake.GroupMinSessionTimeout(100*time.Millisecond))
	if err != nil {
		return fmt.Errorf("starting the embedded broker: %w", err)
	}
	k.Cluster = cluster
	return nil
}

// Redis is an embedded server.
type Redis struct {
	*miniredis.Miniredis
	URL string
}

// StartRedis starts a server on a free port.
func StartRedis() (*Redis, error) {
	server := miniredis.NewMiniRedis()
	server.ClockTTL(true) // or else nothing ever expires
	if err := server.StartAddr("127.0.0.1:0"); err != nil {
		return nil, fmt.Errorf("starting the embedded cache: %w", err)
	}
	return &Redis{Miniredis: server, URL: "redis://" + server.Addr()}, nil
}

// Start starts a broker in memory on a port, and a Redis server. Stop closes both.
func Start(port int) (broker *Kafka, cache *Redis, stop func(), err error) {
	if broker, err = StartKafka("", port); err != nil {
		return nil, nil, nil, err
	}
	if cache, err = StartRedis(); err != nil {
		broker.Close()
		return nil, nil, nil, err
	}
	return broker, cache, func() { cache.Close(); broker.Close() }, nil
}
