package journal

import (
	"os"
	"path/filepath"
	"testing"
)

func TestARunResumesAfterACrashAtAnyByte(t *testing.T) {
	const whole = `{"key":"a","result":1}` + "\n" + `{"key":"b","result":2}` + "\n"
	path := filepath.Join(t.TempDir(), "results.jsonl")
	for cut := range len(whole) + 1 {
		if err := os.WriteFile(path, []byte(whole[:cut]), 0o644); err != nil {
			t.Fatal(err)
		}
		j, err := Open[int](path)
		if err != nil {
			t.Fatal(err)
		}
		measured := 0
		for i, key := range []string{"a", "b"} {
			if got, err := j.Once(key, func() (int, error) { measured++; return i + 1, nil }); got != i+1 || err != nil {
				t.Fatalf("cut at %d: %s is %d, %v", cut, key, got, err)
			}
		}
		j.Close()
		if text, _ := os.ReadFile(path); string(text) != whole || measured != 2-2*cut/len(whole) {
			t.Fatalf("cut at %d: measured %d and left %q", cut, measured, text)
		}
	}
}

func TestAnotherKindOfFileIsRefusedAndLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.txt")
	if err := os.WriteFile(path, []byte("my notes"), 0o644); err != nil {
		t.Fatal(err)
	}
	_, err := Open[int](path)
	if text, _ := os.ReadFile(path); err == nil || string(text) != "my notes" {
		t.Errorf("got %v and left %q", err, text)
	}
}
