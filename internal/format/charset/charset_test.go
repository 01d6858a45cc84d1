package charset

import (
	"bufio"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryUnicodeFormGivesTheSameText(t *testing.T) {
	text := strings.Repeat("{\"Brücke 🌉\":\"\uFFFD\"}\r\n", 500)
	for _, form := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		encoded, err := form.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		streamed, err := io.ReadAll(NewReader(iotest.OneByteReader(strings.NewReader(encoded))))
		if whole := UTF8([]byte(encoded)); err != nil || string(whole) != text || string(streamed) != text {
			t.Errorf("%v gave %.30q and %.30q, %v", form, whole, streamed, err)
		}
	}
}

func TestBrokenTextStaysInvalid(t *testing.T) {
	for broken, want := range map[string]string{
		"\xff\xfea\x00\x00\xd8b\x00": "a\xffb", // half a surrogate pair
		"\xff\xfea\x00\x00\xd8":      "a\xff",
		"\xff\xfea\x00b":             "a\xff", // half a code unit
		"Br\xfccke":                  "Br\xfccke",
		"":                           "",
	} {
		if got := string(UTF8([]byte(broken))); got != want {
			t.Errorf("%q gave %q, want %q", broken, got, want)
		}
	}
}

func TestALineComesThroughWhileThePipeStaysOpen(t *testing.T) {
	source, sink := io.Pipe()
	defer sink.Close()
	go func() { _, _ = sink.Write([]byte("\xff\xfe{\x00}\x00\n\x00")) }()
	if line, err := bufio.NewReader(NewReader(source)).ReadString('\n'); line != "{}\n" {
		t.Errorf("got %q, %v", line, err)
	}
}
