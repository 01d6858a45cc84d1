package api

import (
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"

	"evenkeel/internal/web/page"
)

const projectsPath = "/api/v1/projects"

func routes(guard guard, api *handlers) http.Handler {
	requests, streams := make(places, maxRequests), make(places, maxStreams)
	mux := http.NewServeMux()
	data := func(pattern string, limit places, handler http.HandlerFunc) {
		mux.Handle(pattern, guard.checkToken(limit.admit(handler)))
	}
	mux.HandleFunc("/{$}", servePage)
	data(projectsPath, requests, api.listProjects)
	data(projectsPath+"/", requests, api.routeProject)
	data("/api/v1/rejections", requests, api.listRejections)
	data("/api/v1/updates", streams, api.streamUpdates)
	data("/page/view", requests, func(w http.ResponseWriter, r *http.Request) {
		api.serveForm(w, r, r.URL.Query().Get("id"), viewForm)
	})
	mux.HandleFunc("/", noRoute)
	return withSafeHeaders(guard.checkHost(readOnly(mux)))
}

// routeProject splits the path itself, since the standard wildcards miss the id "/".
// The parameter id is for those that no path can carry: clients resolve "." and "..".
func (a *handlers) routeProject(w http.ResponseWriter, r *http.Request) {
	segment, part, _ := strings.Cut(strings.TrimPrefix(r.URL.EscapedPath(), projectsPath+"/"), "/")
	id, err := url.PathUnescape(segment)
	if given := r.URL.Query().Get("id"); given != "" && id == "-" {
		id = given
	}
	switch form, ok := projectForms[part]; {
	case err != nil || id == "" || (part != "" && !ok):
		noRoute(w, r)
	case part == "":
		a.getProject(w, id)
	default:
		a.serveForm(w, r, id, form)
	}
}

func readOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			w.Header().Set("Allow", "GET, HEAD")
			refuse(w, http.StatusMethodNotAllowed, "read_only", "This API only reads. Changes go to Kafka as events.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

func noRoute(w http.ResponseWriter, _ *http.Request) {
	refuse(w, http.StatusNotFound, "no_route", "There is no such route. In a project's id, write / as %2F.")
}

var livePage = sync.OnceValues(func() (packed, error) {
	return pack(func(w io.Writer) error { return page.Live().Write(w, nil) })
})

// servePage needs no token: the page holds no data, and it is what asks for the token.
func servePage(w http.ResponseWriter, r *http.Request) {
	body, err := livePage()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Security-Policy", page.Live().Policy+"; frame-ancestors 'none'")
	body.send(w, r, "text/html; charset=utf-8")
}
