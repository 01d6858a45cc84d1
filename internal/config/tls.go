package config

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
)

// TLS secures the connections to one dependency. Any of its settings turns it on,
// so that naming a certificate can never leave a connection in the clear.
type TLS struct {
	Enabled    bool   `default:"false"`
	CAFile     string `split_words:"true"`
	CertFile   string `split_words:"true"`
	KeyFile    string `split_words:"true"`
	ServerName string `split_words:"true"`
}

// Client returns the configuration to dial with, or nil when TLS is off.
func (t TLS) Client() (*tls.Config, error) {
	if t == (TLS{}) {
		return nil, nil
	}
	client := &tls.Config{MinVersion: tls.VersionTLS12, ServerName: t.ServerName}
	if t.CAFile != "" {
		roots, err := readRoots(t.CAFile)
		if err != nil {
			return nil, err
		}
		client.RootCAs = roots
	}
	if t.CertFile != "" {
		// Read at each handshake, so a renewed certificate needs no restart.
		client.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
			pair, err := tls.LoadX509KeyPair(t.CertFile, t.KeyFile)
			return &pair, err
		}
	}
	return client, nil
}

func readRoots(path string) (*x509.CertPool, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("reading the CA certificates: %w", withoutPath(err))
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(data) {
		return nil, errors.New("the CA file holds no PEM certificate")
	}
	return roots, nil
}

func (p *problems) checkTLS(group string, t TLS) {
	if _, err := t.Client(); err != nil {
		p.add(group+"CA_FILE", "%v", err)
	}
	switch {
	case t.CertFile == "" && t.KeyFile == "":
	case t.KeyFile == "":
		p.add(group+"KEY_FILE", "required with %sCERT_FILE", prefix+group)
	case t.CertFile == "":
		p.add(group+"CERT_FILE", "required with %sKEY_FILE", prefix+group)
	default:
		if _, err := tls.LoadX509KeyPair(t.CertFile, t.KeyFile); err != nil {
			p.add(group+"CERT_FILE", "cannot be used with %sKEY_FILE: %v", prefix+group, withoutPath(err))
		}
	}
}
