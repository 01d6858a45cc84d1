package config

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"evenkeel/internal/format/charset"
)

const redacted = "[redacted]"

// Secret is text that no format verb, logger or encoder shows.
type Secret struct {
	// A function, because fmt prints what reflection finds in unexported fields.
	reveal func() string
}

// NewSecret wraps text.
func NewSecret(text string) Secret {
	if text == "" {
		return Secret{}
	}
	return Secret{reveal: func() string { return text }}
}

// Reveal returns the text, or "" when there is none.
func (s Secret) Reveal() string {
	if s.reveal == nil {
		return ""
	}
	return s.reveal()
}

// IsSet reports whether there is any text.
func (s Secret) IsSet() bool { return s.reveal != nil }

// Decode implements envconfig.Decoder.
func (s *Secret) Decode(value string) error {
	*s = NewSecret(value)
	return nil
}

// Format implements fmt.Formatter.
func (Secret) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, redacted) }

// MarshalText implements encoding.TextMarshaler.
func (Secret) MarshalText() ([]byte, error) { return []byte(redacted), nil }

// readSecret fills the secret called name from the file that name_FILE gives.
func (p *problems) readSecret(name string, secret *Secret, path string) {
	if path == "" {
		return
	}
	if secret.IsSet() {
		p.add(name+"_FILE", "%s is set too; keep one of the two", prefix+name)
		return
	}
	data, err := readText(path)
	switch text := strings.Trim(string(data), "\r\n"); {
	case err != nil:
		p.add(name+"_FILE", "%v", err)
	case text == "" || strings.ContainsAny(text, "\r\n"):
		p.add(name+"_FILE", "the file must hold one line")
	default:
		*secret = NewSecret(text)
	}
}

// readText reads a file as UTF-8, however an editor saved it. Its error leaves
// out the path, in case the secret itself was put in its place.
func readText(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read the file: %w", failure.Err)
	}
	return charset.UTF8(data), err
}
