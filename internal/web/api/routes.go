package api

import (
	"cmp"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"evenkeel/internal/web/page"
)

const projectsPath = "/api/v1/projects"

func routes(guard guard, api *handlers) http.Handler {
	requests, streams := make(places, maxRequests), make(places, maxStreams)
	mux := http.NewServeMux()
	data := func(limit places, handler http.HandlerFunc) http.Handler {
		return only(reading, guard.checkToken(limit.admit(handler)))
	}
	mux.Handle("/{$}", only(reading, http.HandlerFunc(servePage)))
	mux.Handle(projectsPath, data(requests, api.listProjects))
	mux.Handle("/api/v1/rejections", data(requests, api.listRejections))
	mux.Handle("/api/v1/updates", data(streams, api.streamUpdates))
	mux.Handle("/page/view", data(requests, func(w http.ResponseWriter, r *http.Request) { api.serveForm(w, r, projectInQuery(r), viewForm) }))
	for name, action := range pageActions {
		mux.Handle("/page/"+name, only(acting, api.act(guard, "/page/"+name, action, projectInQuery)))
	}

	parts := map[string]http.Handler{"": data(requests, func(w http.ResponseWriter, r *http.Request) { api.getProject(w, projectInPath(r)) })}
	for name, form := range projectForms {
		parts[name] = data(requests, func(w http.ResponseWriter, r *http.Request) { api.serveForm(w, r, projectInPath(r), form) })
	}
	for name, action := range projectActions {
		parts[name] = only(acting, api.act(guard, projectsPath+"/{project}/"+name, action, projectInPath))
	}
	mux.HandleFunc(projectsPath+"/", func(w http.ResponseWriter, r *http.Request) {
		if id, part := splitProjectPath(r); id != "" && parts[part] != nil {
			parts[part].ServeHTTP(w, r)
		} else {
			data(requests, noRoute).ServeHTTP(w, r)
		}
	})
	mux.Handle("/", only(reading, http.HandlerFunc(noRoute)))
	return withSafeHeaders(guard.checkHost(mux))
}

// splitProjectPath does by hand what the standard wildcards would, since they miss the id "/".
// The parameter id is for those that no path can carry: clients resolve "." and "..".
func splitProjectPath(r *http.Request) (id, part string) {
	segment, part, _ := strings.Cut(strings.TrimPrefix(r.URL.EscapedPath(), projectsPath+"/"), "/")
	id, _ = url.PathUnescape(segment) // "" if it fails
	if id == "-" {
		id = cmp.Or(projectInQuery(r), id)
	}
	return id, part
}

func projectInPath(r *http.Request) string {
	id, _ := splitProjectPath(r)
	return id
}

func projectInQuery(r *http.Request) string { return r.URL.Query().Get("id") }

// methods are those that a route takes, and how it refuses the others.
type methods struct {
	allowed       []string
	code, message string
}

var (
	reading = methods{[]string{http.MethodGet, http.MethodHead}, "read_only", "This route only reads. Changes go to Kafka as events."}
	acting  = methods{[]string{http.MethodPost}, "post_only", "This route takes only POST."}
)

func only(m methods, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !slices.Contains(m.allowed, r.Method) {
			w.Header().Set("Allow", strings.Join(m.allowed, ", "))
			refuse(w, http.StatusMethodNotAllowed, m.code, m.message)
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
