// Package internal_test holds the rules that no single package can.
package internal_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// wings may each import only themselves and those before them.
var wings = []string{"format", "engine", "service", "web", "dev", "wiring", "testkit"}

// outside is what the wings before service know nothing of.
var outside = []string{"net", "os", "log", "github.com/segmentio", "github.com/twmb", "github.com/redis", "go.opentelemetry.io/otel/sdk"}

func within(path string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return path == root || strings.HasPrefix(path, root+"/") })
}

func wingOf(path string) int {
	return slices.IndexFunc(wings, func(wing string) bool { return within(path, wing) })
}

func mayImport(file, imported string) bool {
	own := wingOf(file)
	if path, ours := strings.CutPrefix(imported, "evenkeel/"); ours {
		other := wingOf(strings.TrimPrefix(path, "internal/"))
		return other >= 0 && other <= own
	}
	return own >= slices.Index(wings, "service") || own >= 0 && !within(imported, outside...)
}

// eachSource visits the files that are no tests.
func eachSource(t *testing.T, visit func(path string, file *ast.File)) {
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err == nil {
			visit(filepath.ToSlash(path), file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestImportsPointInward(t *testing.T) {
	eachSource(t, func(path string, file *ast.File) {
		for _, spec := range file.Imports {
			if imported := strings.Trim(spec.Path.Value, `"`); !mayImport(path, imported) {
				t.Errorf("%s must not import %s", path, imported)
			}
		}
	})
	for file, imported := range map[string]string{
		"format/plan/plan.go": "evenkeel/internal/engine/pareto", "engine/replan/run.go": "net/http",
		"service/store/store.go": "evenkeel/internal/testkit/fixture", "stray/stray.go": "fmt",
	} {
		if mayImport(file, imported) {
			t.Errorf("the rule lets %s import %s", file, imported)
		}
	}
}

// The model's durations and lags, and the rigid view, are the ways round the compiled problem.
func TestOnlyTheProblemAndItsFastPathsReckonWithDurations(t *testing.T) {
	allowed := []string{"engine/problem", "engine/verify", "engine/sgs", "engine/search/relax"}
	eachSource(t, func(path string, file *ast.File) {
		if !within(path, "engine") || within(path, allowed...) {
			return
		}
		ast.Inspect(file, func(node ast.Node) bool {
			if selector, ok := node.(*ast.SelectorExpr); ok && slices.Contains([]string{"Duration", "Lag", "Rigid"}, selector.Sel.Name) {
				if qualifier, _ := selector.X.(*ast.Ident); qualifier == nil || qualifier.Name != "time" {
					t.Errorf("%s uses %s; ask the problem for the time instead", path, selector.Sel.Name)
				}
			}
			return true
		})
	})
}
