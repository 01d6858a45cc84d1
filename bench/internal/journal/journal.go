// Package journal keeps the results of a long benchmark in a JSON Lines file,
// so that an interrupted run resumes where it stopped.
package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
)

// Journal maps keys to results. It is safe for concurrent use.
type Journal[T any] struct {
	mu      sync.Mutex
	file    *os.File
	results map[string]T
}

type line[T any] struct {
	Key    string `json:"key"`
	Result T      `json:"result"`
}

// Open reads or creates a journal. With an empty path it lives in memory only.
func Open[T any](path string) (*Journal[T], error) {
	j := &Journal[T]{results: map[string]T{}}
	if path == "" {
		return j, nil
	}
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	whole, err := j.load(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return nil, err
	}
	if j.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644); err != nil {
		return nil, err
	}
	if whole < len(text) {
		if err := j.file.Truncate(int64(whole)); err != nil {
			return nil, errors.Join(err, j.file.Close())
		}
	}
	return j, nil
}

// load returns the length of the whole lines. A crash may have cut the last one short.
func (j *Journal[T]) load(text []byte) (whole int, err error) {
	const opening = `{"key":`
	number := 0
	for raw := range bytes.Lines(text) {
		number++
		if !bytes.HasPrefix(raw, []byte(opening[:min(len(raw), len(opening))])) {
			return 0, fmt.Errorf("line %d is not a benchmark result", number)
		}
		if raw[len(raw)-1] != '\n' {
			break
		}
		var l line[T]
		if err := json.Unmarshal(raw, &l); err != nil {
			return 0, fmt.Errorf("line %d: %w", number, err)
		}
		j.results[l.Key], whole = l.Result, whole+len(raw)
	}
	return whole, nil
}

// Get returns the result under a key, and whether there is one.
func (j *Journal[T]) Get(key string) (T, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	result, ok := j.results[key]
	return result, ok
}

// Once returns the result under a key, which it measures and stores if there is none.
func (j *Journal[T]) Once(key string, measure func() (T, error)) (T, error) {
	result, ok := j.Get(key)
	if ok {
		return result, nil
	}
	result, err := measure()
	if err != nil {
		return result, err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.results[key] = result; j.file != nil {
		err = json.NewEncoder(j.file).Encode(line[T]{key, result})
	}
	return result, err
}

// Close closes the file.
func (j *Journal[T]) Close() error {
	if j.file == nil {
		return nil
	}
	return j.file.Close()
}
