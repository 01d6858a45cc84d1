package api

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"time"

	"evenkeel/internal/format/mspdi"
	"evenkeel/internal/web/readmodel"
	"evenkeel/internal/web/view"
)

// fetchTimeout bounds one project's turn, so that an outage does not queue up everyone.
const fetchTimeout = 15 * time.Second

// form is one way to write a published version of a project.
type form struct {
	contentType string
	extension   string // if set, the answer is a file to save
	write       func(io.Writer, *readmodel.Snapshot) error
}

var (
	viewForm     = &form{contentType: jsonType, write: writeView}
	projectForms = map[string]*form{
		"document": {contentType: jsonType, write: writeDocument},
		"plan":     {contentType: jsonType, write: writePlan},
		"plan.csv": {contentType: "text/csv; charset=utf-8", extension: ".csv", write: writePlanCSV},
		"plan.xml": {contentType: "application/xml; charset=utf-8", extension: ".xml", write: writePlanXML},
	}
)

func writeDocument(w io.Writer, s *readmodel.Snapshot) error {
	document, err := s.Document.MarshalJSON()
	if err == nil {
		_, err = w.Write(document)
	}
	return err
}

func writePlan(w io.Writer, s *readmodel.Snapshot) error {
	_, err := w.Write(s.Data)
	return err
}

func writePlanCSV(w io.Writer, s *readmodel.Snapshot) error {
	p, err := s.Plan()
	if err != nil {
		return err
	}
	return writeCSV(w, s.Document.Model(), p)
}

func writePlanXML(w io.Writer, s *readmodel.Snapshot) error {
	p, err := s.Plan()
	if err != nil {
		return err
	}
	if err := mspdi.Exportable(s.Document.Model(), p); err != nil {
		return notExportable{err}
	}
	return mspdi.Write(w, s.Document.Model(), p)
}

// notExportable says why a project has no such form.
type notExportable struct{ error }

func writeView(w io.Writer, s *readmodel.Snapshot) error {
	v, err := publishedView(s)
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(v)
}

func publishedView(s *readmodel.Snapshot) (*view.View, error) {
	p, err := s.Plan()
	if err != nil {
		return nil, err
	}
	v := view.New(s.ID, s.Document.Model(), p)
	v.Updated = s.Updated
	return v, nil
}

func (a *handlers) serveForm(w http.ResponseWriter, r *http.Request, id string, f *form) {
	summary, err := a.projects.Open(id)
	if err != nil {
		a.fail(w, err)
		return
	}
	if tag := entityTag(summary.Version, summary.Updated); matches(r.Header.Values("If-None-Match"), tag) {
		w.Header().Set("ETag", tag)
		w.WriteHeader(http.StatusNotModified)
		return
	}
	made, err := a.render(r.Context(), cacheKey{id, f}, summary.Version)
	if err != nil {
		a.fail(w, err)
		return
	}
	w.Header().Set("ETag", made.tag)
	if f.extension != "" {
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": id + f.extension}))
	}
	made.body.send(w, r, f.contentType)
}

// render makes a form of a version once, however many viewers ask for it.
func (a *handlers) render(ctx context.Context, key cacheKey, version int64) (rendered, error) {
	made, ok := a.cache.get(key, version)
	if ok {
		return made, nil
	}
	err := a.pacer.do(ctx, func() error {
		if made, ok = a.cache.get(key, version); ok {
			return nil
		}
		ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
		defer cancel()
		snapshot, err := a.projects.Snapshot(ctx, key.project)
		if err != nil {
			return err
		}
		made = rendered{version: snapshot.Version, tag: entityTag(snapshot.Version, snapshot.Updated)}
		if made.body, err = pack(func(w io.Writer) error { return key.form.write(w, snapshot) }); err == nil {
			a.cache.put(key, made)
		}
		return err
	})
	return made, err
}

// entityTag is the same on every replica. The time tells apart equal versions
// from before and after the topics were wiped. It is weak, as it ignores compression.
func entityTag(version int64, updated time.Time) string {
	return fmt.Sprintf(`W/"%d-%x"`, version, updated.UnixMilli())
}

func matches(ifNoneMatch []string, tag string) bool {
	for candidate := range strings.SplitSeq(strings.Join(ifNoneMatch, ","), ",") {
		if candidate = strings.TrimSpace(candidate); candidate == "*" || candidate == tag || "W/"+candidate == tag {
			return true
		}
	}
	return false
}
