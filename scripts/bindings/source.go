package main

import (
	"go/ast"
	"go/build"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"path"
	"path/filepath"
	"strings"
)

const module = "github.com/driftfield/driftfield/"

// source is the project's Go declarations, type-checked, with their comments.
type source struct {
	fileSet  *token.FileSet
	packages map[string]*types.Package
	files    map[string]*ast.File // by path from the root of the project
	info     types.Info
	comments map[token.Pos]string // by the position of a type's or a field's name
}

func newSource() *source {
	return &source{
		fileSet:  token.NewFileSet(),
		packages: map[string]*types.Package{},
		files:    map[string]*ast.File{},
		info:     types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}},
		comments: map[token.Pos]string{},
	}
}

// Import implements types.Importer. Only the project's own types cross the wire, so every other
// package is left empty, and the errors that follow from that are left to the compiler.
func (s *source) Import(importPath string) (*types.Package, error) {
	if known := s.packages[importPath]; known != nil {
		return known, nil
	}
	folder, own := strings.CutPrefix(importPath, module)
	if !own {
		empty := types.NewPackage(importPath, path.Base(importPath))
		empty.MarkComplete()
		return empty, nil
	}
	listed, err := build.ImportDir(folder, 0)
	check(err)
	var files []*ast.File
	for _, name := range listed.GoFiles {
		file, err := parser.ParseFile(s.fileSet, filepath.Join(folder, name), nil, parser.ParseComments)
		check(err)
		ast.Inspect(file, s.noteComment)
		files, s.files[path.Join(folder, name)] = append(files, file), file
	}
	config := types.Config{Importer: s, IgnoreFuncBodies: true, Error: func(error) {}}
	s.packages[importPath], _ = config.Check(importPath, s.fileSet, files, &s.info)
	return s.packages[importPath], nil
}

func (s *source) noteComment(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.GenDecl:
		if node.Tok == token.TYPE && len(node.Specs) == 1 {
			s.comments[node.Specs[0].Pos()] = node.Doc.Text()
		}
	case *ast.TypeSpec:
		s.comments[node.Pos()] += node.Doc.Text()
	case *ast.Field:
		for _, name := range node.Names {
			s.comments[name.Pos()] = node.Doc.Text() + node.Comment.Text()
		}
	}
	return true
}

// lookup finds a declaration in the package at a folder.
func (s *source) lookup(folder, name string) types.Object {
	pkg, _ := s.Import(module + folder)
	found := pkg.Scope().Lookup(name)
	if found == nil {
		log.Fatalf("%s declares no %s", folder, name)
	}
	return found
}

// text returns a piece of the source.
func (s *source) text(node ast.Node) string {
	var text strings.Builder
	check(format.Node(&text, s.fileSet, node))
	return text.String()
}
