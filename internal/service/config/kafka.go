package config

import (
	"regexp"
	"strings"
	"time"
)

var topicName = regexp.MustCompile(`^[a-zA-Z0-9._-]{1,249}$`)

func (p *problems) checkKafka(k *Kafka) {
	p.checkBrokers(k.Brokers)
	p.checkTopics(*k)
	within(p, "KAFKA_PARTITIONS", k.Partitions, 1, 10_000)
	within(p, "KAFKA_REPLICATION", k.Replication, 0, 100)
	within(p, "KAFKA_MAX_MESSAGE_BYTES", k.MaxMessageBytes, 64<<10, 32<<20)
	within(p, "KAFKA_TIMEOUT", k.Timeout, 100*time.Millisecond, 10*time.Minute)
	within(p, "KAFKA_SESSION_TIMEOUT", k.SessionTimeout, 100*time.Millisecond, 30*time.Minute)
	p.oneOf("KAFKA_COMPRESSION", k.Compression, "none", "gzip", "snappy", "lz4", "zstd")
	p.checkTLS("KAFKA_TLS_", k.TLS)
	p.checkSASL(&k.SASL)
}

func (p *problems) checkBrokers(brokers List) {
	if len(brokers) == 0 {
		p.add("KAFKA_BROKERS", "required, such as kafka-1:9092,kafka-2:9092")
	}
	for i, broker := range brokers {
		if !isDialAddress(broker) {
			// Not quoted: a URL here may carry a password.
			p.add("KAFKA_BROKERS", "item %d must be host:port, with no scheme", i+1)
		}
	}
}

func (p *problems) checkTopics(k Kafka) {
	usedBy := map[string]string{}
	for _, topic := range []struct{ setting, name string }{
		{"KAFKA_EVENTS_TOPIC", k.EventsTopic}, {"KAFKA_PLANS_TOPIC", k.PlansTopic},
		{"KAFKA_REJECTIONS_TOPIC", k.RejectionsTopic}, {"KAFKA_STATE_TOPIC", k.StateTopic},
	} {
		if !topicName.MatchString(topic.name) || strings.Trim(topic.name, ".") == "" {
			p.add(topic.setting, "%q is no topic name: use up to 249 letters, digits, dots, dashes and underscores", topic.name)
		}
		if other, taken := usedBy[topic.name]; taken {
			p.add(topic.setting, "must differ from %s", prefix+other)
		}
		usedBy[topic.name] = topic.setting
	}
}
