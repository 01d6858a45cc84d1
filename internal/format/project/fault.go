package project

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Code classifies why input was refused.
type Code string

// The rejection codes of the wire contract.
const (
	Malformed        Code = "malformed"
	Invalid          Code = "invalid"
	UnknownProject   Code = "unknown_project"
	UnknownReference Code = "unknown_reference"
	Cycle            Code = "cycle"
	TooLarge         Code = "too_large"
	Stale            Code = "stale"
)

// Fault is input that cannot be applied. Its message names the field and the cause.
type Fault struct {
	Code    Code
	Message string
}

func (f *Fault) Error() string { return f.Message }

// Faultf makes a Fault. Pass the sender's text through Quote.
func Faultf(code Code, format string, args ...any) *Fault {
	return &Fault{Code: code, Message: fmt.Sprintf(format, args...)}
}

// AsFault returns the Fault in err's chain; any other error counts as Invalid.
func AsFault(err error) *Fault {
	if fault, ok := errors.AsType[*Fault](err); ok {
		return fault
	}
	return &Fault{Code: Invalid, Message: err.Error()}
}

// within puts a field's path in front of a cause.
func within(path string, cause error) *Fault {
	fault := AsFault(cause)
	return Faultf(fault.Code, "%s: %s", path, fault.Message)
}

// under puts a path in front of a fault that names a field below it. A fault of the whole document stays as it is.
func under(path string, cause error) *Fault {
	fault := AsFault(cause)
	if strings.HasPrefix(fault.Message, wholeDocument+":") {
		return fault
	}
	return Faultf(fault.Code, "%s.%s", path, fault.Message)
}

// maxQuoted bounds how many bytes of the sender's text a message repeats in one place.
const maxQuoted = 80

// Quote makes the sender's text safe for a message: short, on one line and free
// of control characters.
func Quote(text string) string {
	if len(text) <= maxQuoted {
		return strconv.Quote(text)
	}
	cut := maxQuoted
	for cut > maxQuoted-utf8.UTFMax && !utf8.RuneStart(text[cut]) {
		cut--
	}
	return strconv.Quote(text[:cut] + "…")
}

// label is an id as a step of a path: bare when it is a plain word, else quoted.
func label(id string) string {
	odd := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' && c != '-' }
	if id == "" || len(id) > maxQuoted || strings.ContainsFunc(id, odd) {
		return Quote(id)
	}
	return id
}
