package kafka

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/aws/aws-msk-iam-sasl-signer-go/signer"
	awsconfig "github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/credentials"
	"github.com/aws/smithy-go/logging"

	"evenkeel/internal/service/config"
)

// signedByIAM makes tokens for Amazon MSK from the SDK's default chain of credentials.
// It walks the chain anew each time, as a cached role may be about to expire.
func signedByIAM(region string) issuer {
	return func(ctx context.Context) (token, error) {
		aws, err := awsconfig.LoadDefaultConfig(ctx, awsconfig.WithRegion(region), awsconfig.WithLogger(logging.Nop{}))
		if err != nil {
			return token{}, fmt.Errorf("reading the AWS configuration: %w", err)
		}
		if aws.Region == "" {
			return token{}, errors.New("AWS-MSK-IAM needs EVENKEEL_KAFKA_SASL_AWS_REGION or AWS_REGION")
		}
		keys, err := aws.Credentials.Retrieve(ctx)
		if err != nil {
			return token{}, fmt.Errorf("finding AWS credentials: %w", err)
		}
		signed, until, err := signer.GenerateAuthTokenFromCredentialsProvider(ctx, aws.Region, credentials.StaticCredentialsProvider{Value: keys})
		if err != nil {
			return token{}, fmt.Errorf("signing a token for MSK: %w", err)
		}
		// The signer promises 15 minutes even from credentials that have less.
		expires := time.UnixMilli(until)
		if keys.CanExpire && keys.Expires.Before(expires) {
			expires = keys.Expires
		}
		return token{config.NewSecret(signed), expires}, nil
	}
}
