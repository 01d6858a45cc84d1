package projectfile

import (
	"bytes"
	"io"
	"regexp"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/mspdi"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/xer"
)

// headBytes is how much of a file tells its format.
const headBytes = 4096

// refused are the formats that planners try first, by how they begin.
var refused = []struct {
	name   string
	begins *regexp.Regexp
}{
	{"Primavera P6's XML", regexp.MustCompile(`(?s)^<.*<(\w+:)?(API)?BusinessObjects\b`)},
	{"an MPX file", regexp.MustCompile(`^MPX[,;]`)},
	{"a zip archive or a spreadsheet", regexp.MustCompile(`^PK\x03\x04`)},
	{"a compressed file", regexp.MustCompile(`^\x1f`)},
	{"a database, such as Asta Powerproject's", regexp.MustCompile(`^SQLite format`)},
	{"a PDF", regexp.MustCompile(`^%PDF`)},
}

const compoundFile = "\xd0\xcf\x11\xe0"

type toolReader func(io.Reader, draft.Options) (draft.Imported, error)

// toolOf returns the reader for a planning tool's file, or nil for anything else.
func toolOf(head []byte) toolReader {
	refuse := func(name string) toolReader {
		return func(io.Reader, draft.Options) (draft.Imported, error) {
			return draft.Imported{}, project.Faultf(project.Malformed, "this is %s, which cannot be read; %s", name, mspdi.Advice)
		}
	}
	if bytes.HasPrefix(head, []byte(compoundFile)) {
		return refuse("an .mpp or another binary file of Microsoft Office")
	}
	text := bytes.TrimSpace(charset.UTF8(head[:min(len(head), headBytes)]))
	for _, format := range refused {
		if format.begins.Match(text) {
			return refuse(format.name)
		}
	}
	switch {
	case bytes.HasPrefix(text, []byte("ERMHDR")):
		return xer.Read
	case bytes.HasPrefix(text, []byte("<")):
		return mspdi.Read
	}
	return nil
}

// Define reads the data of a project.defined event: a document, or a planning tool's file. A file has
// no say in the options, so these are kept from the document before, which may be nil.
func Define(data []byte, options draft.Options, before *project.Document) (draft.Imported, error) {
	read := toolOf(data)
	if read == nil {
		document, err := project.Parse(data)
		return draft.Imported{Document: document}, err
	}
	imported, err := read(bytes.NewReader(data), options)
	if err == nil && before != nil {
		imported.Document, err = imported.Document.Succeeding(before)
	}
	return imported, err
}
