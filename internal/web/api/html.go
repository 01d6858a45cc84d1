// Package api serves the page and the API under it, and writes the
// same page as a single file.
package api

import (
	"io"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/web/page"
	"evenkeel/internal/web/view"
)

// WriteHTML writes a project and its plan as one page that needs no server and no network.
func WriteHTML(w io.Writer, id string, doc *project.Document, p *plan.Plan) error {
	return page.File().Write(w, view.New(id, doc.Model(), p))
}
