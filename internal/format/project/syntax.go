package project

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

var trailingComma = regexp.MustCompile(`^,\s*[]}]`)

// SyntaxFault explains an error that jsontext met while reading data.
func SyntaxFault(data []byte, err error) *Fault {
	syntax, located := errors.AsType[*jsontext.SyntacticError](err)
	switch {
	case errors.Is(err, jsontext.ErrDuplicateName):
		return Faultf(Invalid, "this key is given twice")
	case errors.Is(err, io.EOF):
		return Faultf(Malformed, "is empty")
	case errors.Is(err, io.ErrUnexpectedEOF) || !located:
		return Faultf(Malformed, "the JSON ends too early")
	}
	offset, cause := min(int(syntax.ByteOffset), len(data)), syntax.Err.Error()
	switch { // jsontext exports no value for these errors
	case strings.Contains(cause, "max depth"):
		return Faultf(TooLarge, "is nested too deep; meta may be nested %d deep", MaxMetaDepth)
	case strings.Contains(cause, "UTF-8") || strings.Contains(cause, "surrogate"):
		return Faultf(Malformed, "text is not valid Unicode; send it as UTF-8")
	case trailingComma.Match(data[offset:]):
		cause = "a comma stands before a closing bracket"
	}
	line := bytes.Count(data[:offset], []byte{'\n'}) + 1
	column := offset - bytes.LastIndexByte(data[:offset], '\n')
	return Faultf(Malformed, "not JSON at line %d, byte %d: %s", line, column, cause)
}
