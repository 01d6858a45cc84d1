package kafka

import (
	"context"
	"encoding/base64"
	"slices"

	"github.com/segmentio/kafka-go/protocol/apiversions"
	"github.com/twmb/franz-go/pkg/kmsg"
)

// The first versions with topic ids. Kafka has had both since 3.1.
const (
	fetchByID      = 13
	metadataWithID = 10
)

// TopicID asks a partition's leader for the topic's id. It is empty if the broker cannot fetch by id.
func (c *Client) TopicID(ctx context.Context, topic string, partition int) (string, error) {
	id, err := c.topicID(ctx, c.toLeader(topic, partition))
	if err != nil || id == [16]byte{} {
		return "", c.failed(err, "identifying %s/%d", topic, partition)
	}
	return base64.RawURLEncoding.EncodeToString(id[:]), nil // as Kafka's tools print it
}

func (c *Client) topicID(ctx context.Context, leader route) (none [16]byte, err error) {
	// The library tells only of the versions that it knows itself.
	versions, err := call[*apiversions.Response](ctx, c.data, leader, &apiversions.Request{})
	if err != nil {
		return none, err
	}
	has := func(key kmsg.Key, version int16) bool {
		return slices.ContainsFunc(versions.ApiKeys, func(api apiversions.ApiKeyResponse) bool {
			return api.ApiKey == key.Int16() && api.MinVersion <= version && version <= api.MaxVersion
		})
	}
	if !has(kmsg.Fetch, fetchByID) || !has(kmsg.Metadata, metadataWithID) {
		return none, refusal(versions.ErrorCode)
	}
	reply, err := ask[*kmsg.MetadataResponse](ctx, c.data, leader, &kmsg.MetadataRequest{
		Version: metadataWithID, Topics: []kmsg.MetadataRequestTopic{{Topic: &leader.topic}},
	})
	if err != nil {
		return none, err
	}
	if len(reply.Topics) != 1 {
		return none, errLeftOut
	}
	return reply.Topics[0].TopicID, refusal(reply.Topics[0].ErrorCode)
}

// parseTopicID gives an id that no topic has for a text that is none.
func parseTopicID(text string) (id [16]byte) {
	raw, _ := base64.RawURLEncoding.DecodeString(text)
	copy(id[:], raw)
	return id
}
