package api

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"regexp"
)

// packed is a body compressed once for all its readers.
type packed []byte

func pack(write func(io.Writer) error) (packed, error) {
	var body bytes.Buffer
	packer, err := gzip.NewWriterLevel(&body, gzip.BestSpeed)
	if err != nil {
		return nil, err
	}
	if err := write(packer); err != nil {
		return nil, err
	}
	err = packer.Close()
	return bytes.Clone(body.Bytes()), err
}

// acceptsGzip matches the coding unless its quality is 0.
var acceptsGzip = regexp.MustCompile(`(?i)(^|,)\s*gzip\s*(;\s*q=(1|0\.0*[1-9])[\d.]*\s*)?(,|$)`)

func (p packed) send(w http.ResponseWriter, r *http.Request, contentType string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Vary", "Accept-Encoding")
	if acceptsGzip.MatchString(r.Header.Get("Accept-Encoding")) {
		w.Header().Set("Content-Encoding", "gzip")
		_, _ = w.Write(p)
	} else if plain, err := gzip.NewReader(bytes.NewReader(p)); err == nil {
		_, _ = io.Copy(w, plain)
	}
}
