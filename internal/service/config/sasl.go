package config

import (
	"net/url"
	"regexp"
	"strings"
)

var (
	saslExtension = regexp.MustCompile(`^[A-Za-z]+=[ -~]+$`) // RFC 7628, 3.1
	awsRegion     = regexp.MustCompile(`^[a-z]+(-[a-z0-9]+)+$`)
)

func (p *problems) checkSASL(s *SASL) {
	p.readSecret("KAFKA_SASL_PASSWORD", &s.Password, s.PasswordFile)
	s.Mechanism = Choice(strings.ReplaceAll(string(s.Mechanism), "_", "-")) // Java spells it AWS_MSK_IAM
	p.checkOAuth(s.OAuth, s.Mechanism == OAuthBearer)
	if s.AWSRegion != "" && s.Mechanism != AWSMSKIAM {
		p.add("KAFKA_SASL_AWS_REGION", "needs %sKAFKA_SASL_MECHANISM=AWS-MSK-IAM", prefix)
	} else if s.AWSRegion != "" && !awsRegion.MatchString(s.AWSRegion) {
		p.add("KAFKA_SASL_AWS_REGION", "%q is no region, such as eu-west-1", s.AWSRegion)
	}
	switch given := s.Username != "" || s.Password.IsSet(); s.Mechanism {
	case "":
		if given {
			p.add("KAFKA_SASL_MECHANISM", "required with a user name or password")
		}
	case AWSMSKIAM:
		if given {
			p.add("KAFKA_SASL_MECHANISM", "AWS-MSK-IAM takes no user name or password, but the process's AWS credentials")
		}
	default:
		p.oneOf("KAFKA_SASL_MECHANISM", s.Mechanism, Plain, ScramSHA256, ScramSHA512, OAuthBearer, AWSMSKIAM)
		if s.Username == "" {
			p.add("KAFKA_SASL_USERNAME", "required with %sKAFKA_SASL_MECHANISM", prefix)
		}
		if !s.Password.IsSet() && s.PasswordFile == "" {
			p.add("KAFKA_SASL_PASSWORD", "required with %sKAFKA_SASL_MECHANISM", prefix)
		}
	}
}

func (p *problems) checkOAuth(o OAuth, used bool) {
	const group = "KAFKA_SASL_OAUTH_"
	if !used {
		if o.TokenURL+o.CAFile+o.Audience != "" || len(o.Scopes)+len(o.Extensions) > 0 {
			p.add("KAFKA_SASL_MECHANISM", "must be OAUTHBEARER with any %s* setting", prefix+group)
		}
		return
	}
	// Not quoted, as it may carry a password.
	if to, err := url.Parse(o.TokenURL); err != nil || to.Hostname() == "" || to.User != nil || to.Scheme != "https" && to.Scheme != "http" {
		p.add(group+"TOKEN_URL", "OAUTHBEARER needs the issuer's token endpoint, as https://host/path with no login in it")
	} else if to.Scheme == "http" && o.CAFile != "" {
		p.add(group+"TOKEN_URL", "must be https with %sCA_FILE", prefix+group)
	}
	p.checkTLS(group, TLS{CAFile: o.CAFile})
	for i, extension := range o.Extensions {
		if !saslExtension.MatchString(extension) || strings.HasPrefix(extension, "auth=") {
			p.add(group+"EXTENSIONS", "item %d must be key=value in ASCII, with a key of letters other than auth", i+1)
		}
	}
}
