// Package structure tests the shape of the source: which way imports point, and how errors are made.
package structure

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"
)

const module = "github.com/driftfield/driftfield/"

// source is a file of the product. Its path is from the root of the project.
type source struct {
	path   string
	syntax *ast.File
}

func (s source) folder() string { return path.Dir(s.path) }

var positions = token.NewFileSet()

// product parses every Go file that is neither a test nor a tool, whatever its build constraints.
func product(t *testing.T) (sources []source) {
	t.Helper()
	root := os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (isAside(name) || strings.HasPrefix(name, ".")):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		text, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		syntax, err := parser.ParseFile(positions, name, text, parser.SkipObjectResolution)
		sources = append(sources, source{name, syntax})
		return err
	})
	if err != nil || len(sources) == 0 {
		t.Fatalf("read %d files: %v", len(sources), err)
	}
	return sources
}

// isAside reports whether a folder is no part of the product. Its code may import anything.
func isAside(folder string) bool {
	switch folder {
	case "bench", "checks", "scripts", "test", "internal/testkit", "node_modules", "dist":
		return true
	}
	return false
}
