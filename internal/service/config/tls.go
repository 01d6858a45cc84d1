package config

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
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
		client.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return t.readPair() }
	}
	return client, nil
}

func (t TLS) readPair() (*tls.Certificate, error) {
	certificate, err := readText(t.CertFile)
	if err != nil {
		return nil, fmt.Errorf("the certificate: %w", err)
	}
	key, err := readText(t.KeyFile)
	if err != nil {
		return nil, fmt.Errorf("the key: %w", err)
	}
	pair, err := tls.X509KeyPair(certificate, key)
	return &pair, err
}

func readRoots(path string) (*x509.CertPool, error) {
	data, err := readText(path)
	if err != nil {
		return nil, fmt.Errorf("reading the CA certificates: %w", err)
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
		if _, err := t.readPair(); err != nil {
			p.add(group+"CERT_FILE", "cannot be used with %sKEY_FILE: %v", prefix+group, err)
		}
	}
}
