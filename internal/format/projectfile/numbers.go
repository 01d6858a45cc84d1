package projectfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"evenkeel/internal/format/project"
)

const maxAmount = int(project.MaxAmount / project.One)

// numbers reads whole numbers set apart by white space. It keeps its first
// fault, and from then on gives the least value allowed.
type numbers struct {
	rest  string
	line  int
	fault *project.Fault
}

func (in *numbers) refuse(code project.Code, format string, args ...any) {
	if in.fault == nil {
		in.fault = project.Faultf(code, "line %d: %s", in.line, fmt.Sprintf(format, args...))
	}
}

func (in *numbers) err() error {
	if in.fault == nil {
		return nil
	}
	return in.fault
}

// word returns "" at the end.
func (in *numbers) word() string {
	text := strings.TrimLeftFunc(in.rest, unicode.IsSpace)
	if text != "" {
		in.line += strings.Count(in.rest[:len(in.rest)-len(text)], "\n")
	}
	end := strings.IndexFunc(text, unicode.IsSpace)
	if end < 0 {
		end = len(text)
	}
	in.rest = text[end:]
	return text[:end]
}

func (in *numbers) next(what string, least, most int) int {
	if in.fault != nil {
		return least
	}
	word := in.word()
	// Numeric tools write 3.0 for 3. 3.000 is refused, as it may mean 3000.
	value, err := strconv.Atoi(strings.TrimSuffix(strings.TrimSuffix(word, ".00"), ".0"))
	switch {
	case word == "":
		in.refuse(project.Malformed, "%s is missing", what)
	case value > most:
		in.refuse(project.TooLarge, "%s is %s; the limit is %d", what, project.Quote(word), most)
	case err != nil || value < least:
		in.refuse(project.Invalid, "%s must be a whole number, %d or more, not %s", what, least, project.Quote(word))
	default:
		return value
	}
	return least
}

// end refuses whatever is left.
func (in *numbers) end(after string) {
	if word := in.word(); word != "" {
		in.refuse(project.Malformed, "%s follows %s", project.Quote(word), after)
	}
}
