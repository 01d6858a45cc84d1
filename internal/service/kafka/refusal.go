package kafka

import (
	"errors"
	"fmt"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service/retry"
)

// remedies are for the refusals that no waiting cures.
var remedies = map[kafkago.Error]string{
	kafkago.TopicAuthorizationFailed:    "an ACL must allow this on the topic",
	kafkago.GroupAuthorizationFailed:    "an ACL must allow Read on the group",
	kafkago.ClusterAuthorizationFailed:  "an ACL must allow this on the cluster",
	kafkago.SASLAuthenticationFailed:    "check EVENKEEL_KAFKA_SASL_*",
	kafkago.UnsupportedSASLMechanism:    "check EVENKEEL_KAFKA_SASL_MECHANISM",
	kafkago.UnsupportedCompressionType:  "check EVENKEEL_KAFKA_COMPRESSION",
	kafkago.UnsupportedForMessageFormat: "check EVENKEEL_KAFKA_COMPRESSION and the topic's message format",
	kafkago.UnsupportedVersion:          "the broker lacks a request that the service needs",
	kafkago.InvalidTopic:                "check the topic's name",
	kafkago.InvalidRecord:               "check the topic's cleanup.policy and schema validation",
	kafkago.InvalidTimestamp:            "check this machine's clock",
	kafkago.InvalidRequiredAcks:         "the broker must accept acks=all",
	kafkago.PolicyViolation:             "check the cluster's policies",
	kafkago.InvalidGroupId:              "check EVENKEEL_KAFKA_GROUP",
	kafkago.InconsistentGroupProtocol:   "another application uses EVENKEEL_KAFKA_GROUP",
	kafkago.InvalidSessionTimeout:       "check EVENKEEL_KAFKA_SESSION_TIMEOUT",
	kafkago.GroupMaxSizeReached:         "run fewer replicas, or raise group.max.size",
}

// markRefusal makes err a retry.ErrRefused, with its remedy, if only an operator can cure it.
func markRefusal(err error) error {
	code, _ := errors.AsType[kafkago.Error](err)
	if remedy, permanent := remedies[code]; permanent && !errors.Is(err, retry.ErrRefused) {
		return fmt.Errorf("%w (%s): %w", retry.ErrRefused, remedy, err)
	}
	return err
}
