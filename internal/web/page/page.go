// Package page assembles the embedded markup, styles and scripts into one HTML
// document whose content security policy allows exactly that style and script.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"strings"
	"sync"

	"evenkeel/internal/web/view"
)

//go:embed assets
var assets embed.FS

// Page is the document in one of its two forms.
type Page struct {
	Policy string // the content security policy, also written into the document
	Style  template.CSS
	Script template.JS
	IsLive bool
}

// Live is the page that a server hands out. It holds no data and fetches what it shows.
var Live = sync.OnceValue(func() *Page { return assemble("main-live.js", true) })

// File is the page that carries one view and may connect to nothing.
var File = sync.OnceValue(func() *Page { return assemble("main-file.js", false) })

var markup = sync.OnceValue(func() *template.Template {
	return template.Must(template.ParseFS(assets, "assets/html/*.html"))
})

// Write writes the document. The live page takes a nil view.
func (p *Page) Write(w io.Writer, v *view.View) error {
	return markup().ExecuteTemplate(w, "page.html", struct {
		*Page
		View *view.View
	}{p, v})
}

func assemble(entry string, live bool) *Page {
	style, script := must(styles()), must(link(must(fs.Sub(assets, "assets/js")), entry))
	connect := "'none'"
	if live {
		connect = "'self'"
	}
	return &Page{
		Style: template.CSS(style), Script: template.JS(script), IsLive: live,
		// Without a trusted type, the browser refuses to turn any string into markup.
		Policy: fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; connect-src %s; img-src data:; "+
			"base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
			hashSource(script), hashSource(style), connect),
	}
}

func styles() (string, error) {
	var all strings.Builder
	for _, name := range []string{"theme", "controls", "layout", "chart", "side", "actions", "list", "narrow"} {
		text, err := readText(assets, "assets/css/"+name+".css")
		if err != nil {
			return "", err
		}
		all.WriteString(text)
	}
	return all.String(), nil
}

// readText drops the carriage returns of a Windows checkout, as a browser does before it hashes.
func readText(files fs.FS, name string) (string, error) {
	text, err := fs.ReadFile(files, name)
	return strings.ReplaceAll(string(text), "\r", ""), err
}

func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// must is for the embedded assets, which cannot fail in a binary whose tests passed.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
