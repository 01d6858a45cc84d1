package draft

import (
	"bufio"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/project"
)

// Text reads a file whose markup is ASCII, and decodes only the values that are used.
type Text struct {
	*bufio.Reader
	notes *Notes
	// forced applies to all text, and declared to what is no UTF-8.
	forced, declared encoding.Encoding
}

// NewText converts Unicode that has a byte-order mark, which beats a named encoding.
func NewText(source io.Reader, name string, notes *Notes) (*Text, error) {
	raw := bufio.NewReader(&bounded{source, MaxFileBytes})
	head, _ := raw.Peek(4) // an error comes again
	t := &Text{Reader: bufio.NewReaderSize(charset.NewReader(raw), 64<<10), notes: notes}
	if name == "" {
		return t, nil
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		named, err = htmlindex.Get("windows-" + name)
	}
	if err != nil {
		return nil, project.Faultf(project.Invalid, "encoding: %s is unknown; write a name such as windows-1251, gbk or shift_jis", project.Quote(name))
	}
	if !charset.IsMarked(head) && !isUnicode(name) {
		t.forced = named
	}
	return t, nil
}

func isUnicode(name string) bool { return strings.HasPrefix(strings.ToLower(name), "utf") }

// Declare takes the file's own word for its encoding. Editors save anew without changing that word.
func (t *Text) Declare(name string) {
	if !isUnicode(name) {
		t.declared, _ = htmlindex.Get(name)
	}
}

// Decode returns a value as UTF-8.
func (t *Text) Decode(value []byte) string {
	from := t.forced
	if from == nil {
		if from = t.declared; utf8.Valid(value) {
			return string(value)
		}
	}
	guessed := from == nil
	if guessed {
		from = charmap.Windows1252
	}
	decoded, _ := from.NewDecoder().Bytes(value) // what it cannot read becomes U+FFFD
	if guessed {
		t.notes.Note("text", "texts were read as Windows-1252; if they look wrong, name the encoding", string(decoded))
	}
	return string(decoded)
}

// bounded fails where io.LimitReader would end the file early.
type bounded struct {
	source io.Reader
	left   int
}

func (b *bounded) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	if b.left -= n; b.left < 0 {
		return 0, project.Faultf(project.TooLarge, "the file has more than %d bytes", MaxFileBytes)
	}
	return n, err
}
