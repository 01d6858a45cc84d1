// Package mspdi reads and writes Microsoft Project's XML.
package mspdi

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
)

// maxDepth bounds the nesting of elements. The format needs 9.
const maxDepth = 64

// scanner reads the plain XML that the format uses. MS Project writes several kilobytes a task, nearly all
// unused, and encoding/xml takes several times as long over them (BenchmarkScan).
type scanner struct {
	text  *draft.Text
	line  int
	token []byte
	// open holds the names of the open elements end to end, and ends where each stops.
	open []byte
	ends []int
	// content is the text since the last tag, if keep is set.
	content []byte
	keep    bool
	// closing says that the last start tag also ended its element.
	closing bool
}

// until appends to a buffer up to and with a byte. A nil buffer skips.
func (s *scanner) until(end byte, buffer *[]byte) error {
	for {
		part, err := s.text.ReadSlice(end)
		if s.line += bytes.Count(part, []byte{'\n'}); buffer != nil {
			if *buffer = append(*buffer, part...); len(*buffer) > draft.MaxTextBytes {
				return project.Faultf(project.TooLarge, "line %d: a tag or value has more than %d bytes", s.line, draft.MaxTextBytes)
			}
		}
		switch {
		case err == nil:
			return nil
		case errors.Is(err, io.EOF):
			return draft.Broken(s.line, "the file is cut off: it ends inside <%s>", s.innermost())
		case !errors.Is(err, bufio.ErrBufferFull):
			return err
		}
	}
}

func (s *scanner) innermost() []byte {
	if n := len(s.ends); n > 1 {
		return s.open[s.ends[n-2]:]
	}
	return s.open
}

func (s *scanner) pop() {
	s.open, s.ends = s.open[:len(s.open)-len(s.innermost())], s.ends[:len(s.ends)-1]
}

// complete reports whether the token's last ">" ends it, and is not part of a comment, CDATA or an attribute.
func (s *scanner) complete() bool {
	switch t := s.token; {
	case t[0] == '!' && bytes.HasPrefix(t, []byte("!--")):
		return bytes.HasSuffix(t[3:], []byte("-->"))
	case t[0] == '!' && bytes.HasPrefix(t, []byte("![CDATA[")):
		return bytes.HasSuffix(t, []byte("]]>"))
	}
	var quote byte
	for i := bytes.IndexByte(s.token, '='); i >= 0 && i < len(s.token); i++ {
		if c := s.token[i]; c == quote {
			quote = 0
		} else if quote == 0 && (c == '"' || c == '\'') {
			quote = c
		}
	}
	return quote == 0
}

func (s *scanner) readToken() error {
	const maxParts = 10_000
	var content *[]byte
	if s.keep {
		content = &s.content
	}
	if err := s.until('<', content); err != nil {
		return err
	}
	if s.token = s.token[:0]; s.keep {
		s.content = s.content[:len(s.content)-1]
	}
	for parts := 0; len(s.token) == 0 || !s.complete(); parts++ {
		if parts > maxParts && s.token[0] != '!' {
			return draft.Broken(s.line, "a quotation mark is never closed")
		}
		if err := s.until('>', &s.token); err != nil {
			return err
		}
	}
	s.token = s.token[:len(s.token)-1]
	return nil
}

var declaredEncoding = regexp.MustCompile(`^\?xml\s.*encoding\s*=\s*["']([\w.:-]+)`)

// next returns the name of the next child of the open element, without its prefix, or nil as that element ends.
func (s *scanner) next() (name []byte, err error) {
	if s.closing {
		s.closing = false
		s.pop()
		return nil, nil
	}
	for {
		if err := s.readToken(); err != nil {
			return nil, err
		}
		switch t := s.token; {
		case len(t) == 0:
			return nil, draft.Broken(s.line, "a tag has no name")
		case t[0] == '/':
			if len(s.ends) == 0 || !bytes.Equal(bytes.TrimSpace(t[1:]), s.innermost()) {
				return nil, draft.Broken(s.line, "%s does not close <%s>", project.Quote("<"+string(t)+">"), s.innermost())
			}
			s.pop()
			return nil, nil
		case t[0] == '?':
			if found := declaredEncoding.FindSubmatch(t); found != nil {
				s.text.Declare(string(found[1]))
			}
		case t[0] != '!':
			return s.push()
		case bytes.HasPrefix(t, []byte("![CDATA[")):
			if s.keep {
				s.content = append(s.content, bytes.ReplaceAll(t[len("![CDATA["):len(t)-len("]]")], []byte("&"), []byte("&amp;"))...)
			}
		case !bytes.HasPrefix(t, []byte("!--")):
			return nil, draft.Broken(s.line, "has a DOCTYPE, which MS Project does not write; entities are never expanded")
		}
	}
}

func (s *scanner) push() ([]byte, error) {
	const maxNameBytes = 256
	end, local := 0, 0
	for ; end < len(s.token) && s.token[end] > ' ' && s.token[end] != '/'; end++ {
		if c := s.token[end]; c == ':' {
			local = end + 1
		} else if c == '<' || c >= utf8.RuneSelf-1 {
			end = maxNameBytes
			break
		}
	}
	switch {
	case end == local || end >= maxNameBytes:
		return nil, draft.Broken(s.line, "%s is not a tag", project.Quote("<"+string(s.token)+">"))
	case len(s.ends) == maxDepth:
		return nil, project.Faultf(project.TooLarge, "line %d: elements are nested more than %d deep", s.line, maxDepth)
	}
	s.open = append(s.open, s.token[:end]...)
	s.ends, s.closing = append(s.ends, len(s.open)), s.token[len(s.token)-1] == '/'
	return s.token[local:end], nil
}

// skip passes over the rest of the open element.
func (s *scanner) skip() error {
	for depth := len(s.ends); len(s.ends) >= depth; {
		if _, err := s.next(); err != nil {
			return err
		}
	}
	return nil
}

// value reads the rest of the open element as text.
func (s *scanner) value() (string, error) {
	s.content, s.keep = s.content[:0], true
	err := s.skip()
	if s.keep = false; err != nil {
		return "", err
	}
	text := s.text.Decode(bytes.TrimSpace(s.content))
	if strings.Contains(text, "&") {
		return s.unescape(text)
	}
	return text, nil
}

var predefined = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

func (s *scanner) unescape(text string) (string, error) {
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, "&")
		if plain.WriteString(before); !found {
			return plain.String(), nil
		}
		name, rest, closed := strings.Cut(after, ";")
		character, known := predefined[name]
		if digits, numeric := strings.CutPrefix(name, "#"); numeric {
			base := 10
			if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
				digits, base = hex, 16
			}
			code, err := strconv.ParseUint(digits, base, 31)
			character, known = rune(code), err == nil && utf8.ValidRune(rune(code))
		}
		if !known || !closed {
			return "", draft.Broken(s.line, "%s is no character of XML; write & as &amp;", project.Quote("&"+name))
		}
		plain.WriteRune(character)
		text = rest
	}
}
