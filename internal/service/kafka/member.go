package kafka

import (
	"context"
	"errors"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/protocol"
	"github.com/segmentio/kafka-go/protocol/consumer"
	"github.com/segmentio/kafka-go/protocol/leavegroup"
	"github.com/segmentio/kafka-go/protocol/syncgroup"
)

const (
	// rebalanceTimeout is how long the group waits for a member to drain and rejoin.
	rebalanceTimeout = time.Minute
	leavePatience    = 2 * time.Second
	consumerProtocol = "consumer"
)

// member is this replica's place in the consumer group. It keeps its id through
// failures. The library's ConsumerGroup takes a new id after each, and the old
// one then holds up the whole group until its session runs out.
type member struct {
	*Client
	id        string
	rebalance time.Duration
	patient   *kafkago.Client // for the calls that wait for the other members
	balancer  kafkago.RangeGroupBalancer
}

// generation is what a member got from one rebalance.
type generation struct {
	id         int
	member     string
	assigned   []int
	partitions int // of the topic, when the member joined
	leads      bool
}

func newMember(c *Client) *member {
	rebalance := max(rebalanceTimeout, c.settings.SessionTimeout)
	return &member{Client: c, rebalance: rebalance, patient: c.groupCalls(c.membership, c.settings.Timeout+rebalance)}
}

// join takes part in one rebalance.
func (m *member) join(ctx context.Context) (generation, error) {
	topic := m.settings.EventsTopic
	// Asked first, so that a missing topic holds up no other member.
	partitions, err := m.Partitions(ctx, topic)
	if err != nil {
		return generation{}, err
	}
	group, err := m.enter(ctx)
	if errors.Is(err, kafkago.MemberIDRequired) {
		group, err = m.enter(ctx)
	}
	if err != nil {
		return generation{}, m.groupFailed(err, "joining")
	}
	joined := generation{id: group.GenerationID, member: m.id, partitions: partitions, leads: group.LeaderID == m.id}
	var shares []syncgroup.RequestAssignment
	if joined.leads {
		shares, err = m.share(partitions, group.Members)
	}
	if err == nil {
		joined.assigned, err = m.sync(ctx, joined.id, shares)
	}
	return joined, m.groupFailed(err, "getting partitions from")
}

func (m *member) enter(ctx context.Context) (*kafkago.JoinGroupResponse, error) {
	reply, err := m.patient.JoinGroup(ctx, &kafkago.JoinGroupRequest{
		GroupID: m.settings.Group, MemberID: m.id, ProtocolType: consumerProtocol,
		SessionTimeout: m.settings.SessionTimeout, RebalanceTimeout: m.rebalance,
		Protocols: []kafkago.GroupProtocol{{
			Name: m.balancer.ProtocolName(), Metadata: kafkago.GroupProtocolSubscription{Topics: []string{m.settings.EventsTopic}},
		}},
	})
	if err != nil {
		return nil, err
	}
	switch {
	case reply.Error == nil || errors.Is(reply.Error, kafkago.MemberIDRequired):
		m.id = reply.MemberID
	case errors.Is(reply.Error, kafkago.UnknownMemberId):
		m.id = ""
	}
	return reply, reply.Error
}

func (m *member) share(count int, among []kafkago.JoinGroupResponseMember) ([]syncgroup.RequestAssignment, error) {
	topic := m.settings.EventsTopic
	partitions := make([]kafkago.Partition, count)
	for id := range partitions {
		partitions[id] = kafkago.Partition{Topic: topic, ID: id}
	}
	members := make([]kafkago.GroupMember, len(among))
	for i, other := range among {
		members[i] = kafkago.GroupMember{ID: other.ID, Topics: other.Metadata.Topics}
	}
	balanced := m.balancer.AssignGroups(members, partitions)
	var shares []syncgroup.RequestAssignment
	for _, other := range among {
		share := consumer.TopicPartition{Topic: topic}
		for _, partition := range balanced[other.ID][topic] {
			share.Partitions = append(share.Partitions, int32(partition))
		}
		encoded, err := protocol.Marshal(0, consumer.Assignment{AssignedPartitions: []consumer.TopicPartition{share}})
		if err != nil {
			return nil, err
		}
		shares = append(shares, syncgroup.RequestAssignment{MemberID: other.ID, Assignment: encoded})
	}
	return shares, nil
}

// sync hands in the leader's shares and returns this member's. The library's
// SyncGroup reports every refusal as a broken connection.
func (m *member) sync(ctx context.Context, generationID int, shares []syncgroup.RequestAssignment) ([]int, error) {
	reply, err := callGroup[*syncgroup.Response](ctx, m.patient.Transport, &syncgroup.Request{
		GroupID: m.settings.Group, GenerationID: int32(generationID), MemberID: m.id,
		ProtocolType: consumerProtocol, ProtocolName: m.balancer.ProtocolName(), Assignments: shares,
	})
	if err != nil {
		return nil, err
	}
	if err := refusal(reply.ErrorCode); err != nil {
		return nil, err
	}
	var share consumer.Assignment
	if err := protocol.Unmarshal(reply.Assignments, 0, &share); err != nil {
		return nil, err
	}
	var assigned []int
	for _, topic := range share.AssignedPartitions {
		for _, partition := range topic.Partitions {
			assigned = append(assigned, int(partition))
		}
	}
	return assigned, nil
}

// leave frees the member's partitions at once, even though ctx has ended.
func (m *member) leave(ctx context.Context) {
	if m.id == "" {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), leavePatience)
	defer cancel()
	_, err := persist(ctx, leavePatience, func() (*leavegroup.Response, error) {
		reply, err := callGroup[*leavegroup.Response](ctx, m.patient.Transport, &leavegroup.Request{
			GroupID: m.settings.Group, Members: []leavegroup.RequestMember{{MemberID: m.id}},
		})
		if err == nil {
			err = misplacedRefusal(reply.ThrottleTimeMS)
		}
		if errors.Is(err, kafkago.UnknownMemberId) {
			err = nil
		}
		return reply, m.groupFailed(err, "leaving")
	})
	if err != nil {
		m.logger.WarnContext(ctx, "could not leave the consumer group in time; the broker will expire this member", "error", err)
	}
}
