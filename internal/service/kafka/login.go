package kafka

import (
	"context"
	"errors"

	"github.com/segmentio/kafka-go/sasl"
	"github.com/segmentio/kafka-go/sasl/plain"
	"github.com/segmentio/kafka-go/sasl/scram"

	"evenkeel/internal/service/config"
)

// mechanism makes the login of the settings, or nil. One by token is renewed until ctx ends.
func (c *Client) mechanism(ctx context.Context) (sasl.Mechanism, error) {
	login, algorithm := c.settings.SASL, scram.SHA512
	switch login.Mechanism {
	case "":
		return nil, nil
	case config.Plain:
		return plain.Mechanism{Username: login.Username, Password: login.Password.Reveal()}, nil
	case config.OAuthBearer:
		issue, err := clientCredentials(login)
		return c.newBearer(ctx, issue), err
	case config.AWSMSKIAM:
		return c.newBearer(ctx, signedByIAM(login.AWSRegion)), nil
	case config.ScramSHA256:
		algorithm = scram.SHA256
	}
	mechanism, err := scram.Mechanism(algorithm, login.Username, login.Password.Reveal())
	if err != nil {
		// The library's own error quotes the password.
		return nil, errors.New("EVENKEEL_KAFKA_SASL_USERNAME or EVENKEEL_KAFKA_SASL_PASSWORD has a character that SCRAM forbids")
	}
	return mechanism, nil
}

func (c *Client) newBearer(ctx context.Context, issue issuer) *bearer {
	return &bearer{
		life: ctx, issue: issue, extensions: c.settings.SASL.OAuth.Extensions,
		// Half, so that a silent issuer is blamed before the connection's own time is up.
		timeout: c.settings.Timeout / 2, logger: c.logger, replaced: c.dropConnections,
	}
}
