package kafka

import (
	"context"
	"encoding/binary"
	"errors"
	"io"

	"github.com/segmentio/kafka-go/protocol"
	"github.com/twmb/franz-go/pkg/kbin"
	"github.com/twmb/franz-go/pkg/kmsg"
)

// encoded is a request that kmsg encodes. The library's own messages end before
// topic ids, and its decoder of records holds 64 KiB for every batch however small,
// inflates without limit, and drops the last offset of a batch, which compaction
// may have left without a record.
type encoded struct{ kmsg.Request }

func (e encoded) ApiKey() protocol.ApiKey { return protocol.ApiKey(e.Key()) }

type decoded struct{ kmsg.Response }

func (d decoded) ApiKey() protocol.ApiKey { return protocol.ApiKey(d.Key()) }

// ask sends a request in the version that it names, or else in the one that the library has agreed on.
func ask[Reply kmsg.Response](ctx context.Context, via *pool, to route, request kmsg.Request) (Reply, error) {
	message, err := call[decoded](ctx, via, to, encoded{request})
	reply, _ := message.Response.(Reply)
	return reply, err
}

func (e encoded) roundTrip(conn io.ReadWriter, agreed int16, clientID string) (protocol.Message, error) {
	if e.GetVersion() == 0 {
		e.SetVersion(agreed)
	}
	if _, err := conn.Write(kmsg.NewRequestFormatter(kmsg.FormatterClientID(clientID)).AppendRequest(nil, e.Request, correlation)); err != nil {
		return nil, err
	}
	var head struct{ Size, Correlation int32 }
	if err := binary.Read(conn, binary.BigEndian, &head); err != nil {
		return nil, err
	}
	if head.Size < 4 || head.Correlation != correlation {
		return nil, errors.New("the reply does not answer the request")
	}
	body := kbin.Reader{Src: make([]byte, head.Size-4)}
	if _, err := io.ReadFull(conn, body.Src); err != nil {
		return nil, err
	}
	if e.IsFlexible() {
		kmsg.SkipTags(&body)
	}
	reply := e.ResponseKind()
	return decoded{reply}, reply.ReadFrom(body.Src)
}
