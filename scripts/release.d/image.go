package main

import (
	"bytes"
	"encoding/pem"
	"fmt"
	"io"
	"maps"
	"os"

	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/empty"
	"github.com/google/go-containerregistry/pkg/v1/layout"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"github.com/google/go-containerregistry/pkg/v1/types"
	"golang.org/x/crypto/x509roots/fallback/bundle"
)

// image is an OCI archive of one image for all the builds, with no base. It is the Dockerfile's equal.
func (r release) image(builds []build) (name string, data []byte, err error) {
	var platforms v1.ImageIndex = empty.Index
	for _, b := range builds {
		image, err := r.platformImage(b)
		if err != nil {
			return "", nil, err
		}
		platforms = mutate.AppendManifests(platforms, mutate.IndexAddendum{
			Add: image, Descriptor: v1.Descriptor{Platform: &v1.Platform{OS: b.os, Architecture: b.arch}},
		})
	}
	// The specification names an image by the first annotation, containerd and Docker by the second.
	named := mutate.AppendManifests(empty.Index, mutate.IndexAddendum{Add: platforms, Descriptor: v1.Descriptor{Annotations: map[string]string{
		"org.opencontainers.image.ref.name": r.version,
		"io.containerd.image.name":          fmt.Sprintf("docker.io/library/%s:%s", product, r.version),
	}}})
	folder, err := os.MkdirTemp("", "evenkeel-image")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(folder)
	if _, err := layout.Write(folder, named); err != nil {
		return "", nil, err
	}
	content, err := readFiles(folder, "*")
	if err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	err = r.writeTar(&packed, content)
	return fmt.Sprintf("%s_%s_oci.tar", product, r.version), packed.Bytes(), err
}

func (r release) platformImage(b build) (v1.Image, error) {
	content := files{"etc/ssl/certs/ca-certificates.crt": {data: authorities()}}
	maps.Copy(content, b.licences)
	for name, program := range b.programs {
		content["usr/local/bin/"+name] = program
	}
	var packed bytes.Buffer
	if err := r.writeTar(&packed, content); err != nil {
		return nil, err
	}
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(packed.Bytes())), nil }
	layer, err := tarball.LayerFromOpener(open, tarball.WithMediaType(types.OCILayer), tarball.WithCompressedCaching)
	if err != nil {
		return nil, err
	}
	created := v1.Time{Time: r.date}
	image, err := mutate.ConfigFile(mutate.ConfigMediaType(mutate.MediaType(empty.Image, types.OCIManifestSchema1), types.OCIConfigJSON),
		&v1.ConfigFile{OS: b.os, Architecture: b.arch, Created: created, Config: r.container(), RootFS: v1.RootFS{Type: "layers"}})
	if err != nil {
		return nil, err
	}
	return mutate.Append(image, mutate.Addendum{Layer: layer, History: v1.History{Created: created, CreatedBy: "scripts/release"}})
}

func (r release) container() v1.Config {
	return v1.Config{
		Labels: map[string]string{
			"org.opencontainers.image.title": "Evenkeel", "org.opencontainers.image.licenses": "Apache-2.0",
			"org.opencontainers.image.version": r.version, "org.opencontainers.image.revision": r.commit,
		},
		Env:          []string{"PATH=/usr/local/bin", "EVENKEEL_OPS_ADDR=:9090"},
		User:         "65532:65532",
		ExposedPorts: map[string]struct{}{"9090/tcp": {}},
		Entrypoint:   []string{"scheduler"},
		Cmd:          []string{"serve"},
	}
}

// authorities are Mozilla's roots, less those that it trusts only under conditions, which PEM cannot state.
func authorities() (certificates []byte) {
	for root := range bundle.Roots() {
		if root.Constraint == nil {
			certificates = append(certificates, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: root.Certificate})...)
		}
	}
	return certificates
}
