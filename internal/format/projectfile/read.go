// Package projectfile reads project files: documents, MS Project XML, Primavera XER, and PSPLIB and Patterson instances.
package projectfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/mspdi"
	"evenkeel/internal/format/project"
)

// Open reads any project file. Those of planning tools are known by their content, and are streamed.
func Open(name string, source io.Reader, options draft.Options) (draft.Imported, error) {
	buffered := bufio.NewReaderSize(source, headBytes)
	head, err := buffered.Peek(headBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return draft.Imported{}, err
	}
	if read := toolOf(head); read != nil {
		return read(buffered, options)
	}
	if options != (draft.Options{}) {
		return draft.Imported{}, project.Faultf(project.Invalid, "encoding, project and now are only for MS Project and Primavera files")
	}
	const widest = 2*project.MaxBytes + 1<<16 // in UTF-16
	data, err := io.ReadAll(io.LimitReader(buffered, widest+1))
	if err != nil {
		return draft.Imported{}, err
	}
	if len(data) > widest {
		return draft.Imported{}, project.Faultf(project.TooLarge, "is larger than the limit of %d MiB", project.MaxBytes>>20)
	}
	document, err := Read(name, data)
	return draft.Imported{Document: document}, err
}

// Read reads a project document (.json), a PSPLIB or MMLIB file (.sm, .mm) or a
// Patterson file (.rcp). Under any other name the content tells the format.
//
// Jobs become tasks named by their number and resources are named R1, R2 and so
// on; modes by their number, and budgets N1, N2. The dummy first and last jobs are left out. The error is a *project.Fault.
func Read(name string, data []byte) (*project.Document, error) {
	text := charset.UTF8(data)
	if len(text) > project.MaxBytes {
		return nil, project.Faultf(project.TooLarge, "the file has more than %d bytes", project.MaxBytes)
	}
	var read func(string) (*classic, error)
	switch format(name, bytes.TrimSpace(text)) {
	case ".sm", ".mm":
		read = readPSPLIB
	case ".rcp":
		read = readPatterson
	case toolEnding:
		if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
			return nil, project.Faultf(project.Malformed, "line 1: the file is empty, or begins like neither XML nor an XER; %s", mspdi.Advice)
		}
		fallthrough
	default:
		return project.Parse(text)
	}
	c, err := read(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "").Replace(string(text))) // DOS files end in ^Z
	if err != nil {
		return nil, err
	}
	return c.document()
}

const toolEnding = "tool"

func format(name string, text []byte) string {
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case extension == ".json" || extension == ".sm" || extension == ".mm" || extension == ".rcp":
		return extension
	case extension == ".xer" || extension == ".xml" || extension == ".mpp":
		return toolEnding
	case len(text) == 0 || text[0] == '{':
		return ".json"
	case text[0] == '*' || bytes.Contains(text, []byte(precedenceTitle)):
		return ".sm"
	case text[0] >= '0' && text[0] <= '9':
		return ".rcp"
	}
	return ".json"
}
