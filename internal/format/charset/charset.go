// Package charset turns UTF-8, UTF-16 and UTF-32 text, with or without a
// byte-order mark, into plain UTF-8.
//
// Broken text is never repaired with U+FFFD, which could make two ids equal. It
// comes out as invalid UTF-8, so that the parser can refuse it and name the field.
package charset

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// Mark is the byte-order mark in UTF-8.
const Mark = "\xef\xbb\xbf"

const invalidByte = 0xff

// form is a Unicode encoding form.
type form struct {
	width int // bytes in a code unit
	order binary.ByteOrder
}

// detect reads the form from the first four bytes and returns the length of its
// mark. Without a mark it relies on the first character being ASCII.
func detect(head []byte) (form, int) {
	begins := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	zero := func(i int) bool { return len(head) > i && head[i] == 0 }
	switch {
	case begins(Mark):
		return form{width: 1}, len(Mark)
	case begins("\xff\xfe\x00\x00"):
		return form{4, binary.LittleEndian}, 4
	case begins("\x00\x00\xfe\xff"):
		return form{4, binary.BigEndian}, 4
	case begins("\xff\xfe"):
		return form{2, binary.LittleEndian}, 2
	case begins("\xfe\xff"):
		return form{2, binary.BigEndian}, 2
	case !zero(0) && zero(1) && !zero(2) && zero(3):
		return form{2, binary.LittleEndian}, 0
	case zero(0) && !zero(1) && zero(2) && !zero(3):
		return form{2, binary.BigEndian}, 0
	}
	return form{width: 1}, 0
}

// IsMarked reports whether the first four bytes of a text show its form of Unicode.
func IsMarked(head []byte) bool {
	f, mark := detect(head)
	return mark > 0 || f.width > 1
}

// UTF8 returns data as UTF-8 without a mark. Text that already is UTF-8 is not copied.
func UTF8(data []byte) []byte {
	if f, mark := detect(data); f.width == 1 {
		return data[mark:]
	}
	var text bytes.Buffer
	text.Grow(len(data)/2 + bytes.MinRead)
	_, _ = text.ReadFrom(NewReader(bytes.NewReader(data))) // reading from memory cannot fail
	return text.Bytes()
}

// NewReader converts a stream as UTF8 does. Past the first four bytes it never
// waits for more than it needs, so lines from a pipe come through at once.
func NewReader(source io.Reader) io.Reader {
	return &reader{source: bufio.NewReader(source)}
}

type reader struct {
	source  *bufio.Reader
	form    form
	pending bytes.Buffer
}

func (r *reader) Read(p []byte) (int, error) {
	if r.form.width == 0 {
		head, err := r.source.Peek(4)
		if err != nil && err != io.EOF {
			return 0, err
		}
		var mark int
		r.form, mark = detect(head)
		_, _ = r.source.Discard(mark) // already buffered
	}
	if r.form.width == 1 {
		return r.source.Read(p)
	}
	for r.pending.Len() == 0 || (r.pending.Len() < len(p) && r.source.Buffered() >= r.form.width) {
		if err := r.convertCharacter(); err != nil {
			return 0, err
		}
	}
	return r.pending.Read(p)
}

func (r *reader) convertCharacter() error {
	size := r.form.width
	unit, err := r.source.Peek(size)
	if len(unit) == 0 || (err != nil && err != io.EOF) {
		return err
	}
	var character rune
	switch {
	case len(unit) < size:
		character, size = -1, len(unit)
	case size == 4:
		character = rune(r.form.order.Uint32(unit))
	default:
		character, size = r.joinSurrogates(rune(r.form.order.Uint16(unit)))
	}
	if utf8.ValidRune(character) {
		r.pending.WriteRune(character)
	} else {
		r.pending.WriteByte(invalidByte)
	}
	_, err = r.source.Discard(size)
	return err
}

// joinSurrogates returns the UTF-16 character that begins with first, and its length.
func (r *reader) joinSurrogates(first rune) (rune, int) {
	if utf16.IsSurrogate(first) {
		if pair, err := r.source.Peek(4); err == nil {
			if joined := utf16.DecodeRune(first, rune(r.form.order.Uint16(pair[2:]))); joined != utf8.RuneError {
				return joined, 4
			}
		}
	}
	return first, 2
}
