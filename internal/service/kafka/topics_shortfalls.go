package kafka

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

const leastCompactionLag = 10 * time.Minute

// shortfall is one way in which a topic gives less than the service would ask for.
type shortfall struct{ topic, config, is, want, effect string }

func (s shortfall) Error() string {
	return fmt.Sprintf("%s has %s=%s, not %s: %s", s.topic, s.config, s.is, s.want, s.effect)
}

// topicFacts are what the brokers last said of a topic.
type topicFacts struct {
	configs  map[string]string // nil if they never did
	unknown  error             // why not
	replicas int               // of its least replicated partition; 0 if they do not say
}

func (f topicFacts) number(config string) (int64, bool) {
	value, err := strconv.ParseInt(f.configs[config], 10, 64)
	return value, err == nil
}

// expires reports whether retention can delete the last record of a key.
func (f topicFacts) expires() bool {
	return strings.Contains(f.configs[cleanupPolicy], "delete") && (f.configs["retention.ms"] != "-1" || f.configs["retention.bytes"] != "-1")
}

// shortfalls compares the facts with the topic as it would be created with so many replicas.
func (f topicFacts) shortfalls(topic Topic, replicas int) (found []shortfall) {
	add := func(config, is, want, effect string) {
		found = append(found, shortfall{topic.Name, config, cmp.Or(is, "unknown"), want, effect})
	}
	if f.replicas > 0 && f.replicas < replicas {
		add("replication.factor", strconv.Itoa(f.replicas), strconv.Itoa(replicas), "it outlives the loss of fewer brokers")
	}
	if f.configs == nil {
		add("configuration", "", "checked", fmt.Sprint(f.unknown))
		return found
	}
	if inSync, known := f.number(minInSync); known && inSync < int64(inSyncOf(f.replicas)) {
		add(minInSync, f.configs[minInSync], strconv.Itoa(inSyncOf(f.replicas)), "a write may be acknowledged from one broker")
	}
	if unclean := "unclean.leader.election.enable"; f.configs[unclean] == "true" {
		add(unclean, "true", "false", "an election may drop acknowledged records")
	}
	if policy := f.configs[cleanupPolicy]; policy != "" && policy != topic.Configs[cleanupPolicy] {
		add(cleanupPolicy, policy, topic.Configs[cleanupPolicy], "records may be deleted while they are needed")
	}
	wanted := topicFacts{configs: topic.Configs}
	for _, rule := range []struct {
		config string
		enough func(is, want int64) bool
		effect string
	}{
		{maxMessageBytes, func(is, want int64) bool { return is >= want-envelopeBytes }, "large fronts are thinned, and larger projects refused"},
		{minCompactionLag, func(is, _ int64) bool { return is >= leastCompactionLag.Milliseconds() }, "a stale replica's write may be compacted in before it is repaired"},
		{segmentBytes, func(is, want int64) bool { return is <= want }, "a starting replica may have more to read"},
	} {
		want, matters := wanted.number(rule.config)
		if is, known := f.number(rule.config); matters && (!known || !rule.enough(is, want)) {
			add(rule.config, f.configs[rule.config], topic.Configs[rule.config], rule.effect)
		}
	}
	return found
}

// Shortfalls says, a line each, what the brokers give less of than the service would ask for.
func (c *Client) Shortfalls() error {
	var all []error
	if seen := c.inspected.Load(); seen != nil {
		for _, found := range seen.shortfalls {
			all = append(all, found)
		}
	}
	if c.uncompressed.Load() {
		all = append(all, errors.New(c.codecRefusal()))
	}
	return errors.Join(all...)
}

func (c *Client) codecRefusal() string {
	return fmt.Sprintf("the broker refuses %s (EVENKEEL_KAFKA_COMPRESSION), so records go uncompressed", c.compression)
}
