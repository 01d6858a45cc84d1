// Package projectfile reads project files: documents, PSPLIB and Patterson instances.
package projectfile

import (
	"bytes"
	"path/filepath"
	"strings"

	"evenkeel/internal/format/charset"
	"evenkeel/internal/format/project"
)

// Read reads a project document (.json), a PSPLIB single-mode file (.sm) or a
// Patterson file (.rcp). Under any other name the content tells the format.
//
// Jobs become tasks named by their number and resources are named R1, R2 and so
// on. The dummy first and last jobs are left out. The error is a *project.Fault.
func Read(name string, data []byte) (*project.Document, error) {
	text := charset.UTF8(data)
	if len(text) > project.MaxBytes {
		return nil, project.Faultf(project.TooLarge, "the file has more than %d bytes", project.MaxBytes)
	}
	var read func(string) (*classic, error)
	switch format(name, bytes.TrimSpace(text)) {
	case ".sm":
		read = readPSPLIB
	case ".rcp":
		read = readPatterson
	default:
		return project.Parse(text)
	}
	c, err := read(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "").Replace(string(text))) // DOS files end in ^Z
	if err != nil {
		return nil, err
	}
	return c.document()
}

func format(name string, text []byte) string {
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case extension == ".json" || extension == ".sm" || extension == ".rcp":
		return extension
	case len(text) == 0 || text[0] == '{':
		return ".json"
	case text[0] == '*' || bytes.Contains(text, []byte(precedenceTitle)):
		return ".sm"
	case text[0] >= '0' && text[0] <= '9':
		return ".rcp"
	}
	return ".json"
}
