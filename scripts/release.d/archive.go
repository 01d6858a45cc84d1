package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"testing/fstest"
)

// manual is what an archive holds beside the programs and licences.
var manual = []string{"README.md", "docs", "examples/*.xer", "schemas/*.json", "schemas/*.yaml"}

func (r release) archive(b build) (name string, data []byte, err error) {
	content, err := readFiles(r.root, manual...)
	maps.Copy(content, b.programs)
	maps.Copy(content, b.licences)
	name = fmt.Sprintf("%s_%s_%s_%s", product, r.version, b.os, b.arch)
	if b.os == "windows" {
		var packed bytes.Buffer
		archive := zip.NewWriter(&packed)
		err = errors.Join(err, archive.AddFS(r.tree(content)), archive.Close())
		return name + ".zip", packed.Bytes(), err
	}
	data, packErr := r.tarGz(content)
	return name + ".tar.gz", data, errors.Join(err, packErr)
}

func (r release) tarGz(content files) ([]byte, error) {
	var packed bytes.Buffer
	compressed := gzip.NewWriter(&packed)
	err := errors.Join(r.writeTar(compressed, content), compressed.Close())
	return packed.Bytes(), err
}

func (r release) writeTar(to io.Writer, content files) error {
	archive := tar.NewWriter(to)
	return errors.Join(archive.AddFS(r.tree(content)), archive.Close())
}

// tree gives files and their folders modes and a date that do not depend on the checkout.
func (r release) tree(content files) fs.FS {
	tree := fstest.MapFS{}
	for name, f := range content {
		tree[name] = &fstest.MapFile{Data: f.data, Mode: 0o644, ModTime: r.date}
		if f.executable {
			tree[name].Mode = 0o755
		}
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			tree[folder] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: r.date}
		}
	}
	return tree
}

// readFiles reads the files and whole folders that the patterns match. Each must match something.
func readFiles(root string, patterns ...string) (files, error) {
	found, source := files{}, os.DirFS(root)
	read := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(source, name)
		found[name] = file{data: data}
		return err
	}
	for _, pattern := range patterns {
		matches, _ := fs.Glob(source, pattern)
		if len(matches) == 0 {
			return found, fmt.Errorf("%s has no %s", root, pattern)
		}
		for _, match := range matches {
			if err := fs.WalkDir(source, match, read); err != nil {
				return found, err
			}
		}
	}
	return found, nil
}
