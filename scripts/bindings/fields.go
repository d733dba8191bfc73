package main

import (
	"cmp"
	"go/types"
	"log"
	"reflect"
	"slices"
	"strings"
)

// field is a struct's field under its name on the wire.
type field struct {
	*types.Var
	name    string
	tag     reflect.StructTag
	omitted bool // when it is empty or zero
	depth   int  // of embedding
}

// fieldsOf lists a struct's fields as package wire does, with those of embedded structs promoted.
func fieldsOf(structure *types.Struct) (fields []field) {
	for i := range structure.NumFields() {
		f, tag := structure.Field(i), reflect.StructTag(structure.Tag(i))
		name, options, _ := strings.Cut(tag.Get("json"), ",")
		switch embedded, isStruct := f.Type().Underlying().(*types.Struct); {
		case name == "-":
		case f.Embedded() && name == "" && isStruct:
			for _, inner := range fieldsOf(embedded) {
				inner.depth++
				fields = append(fields, inner)
			}
		case f.Exported():
			fields = append(fields, field{f, cmp.Or(name, f.Name()), tag, strings.Contains(options, "omit"), 0})
		}
	}
	return slices.DeleteFunc(slices.Clone(fields), func(f field) bool {
		return slices.ContainsFunc(fields, func(other field) bool { return other.name == f.name && other.depth < f.depth })
	})
}

// elementOf looks through pointers, slices and maps.
func elementOf(goType types.Type) types.Type {
	if container, ok := types.Unalias(goType).(interface{ Elem() types.Type }); ok {
		return elementOf(container.Elem())
	}
	return types.Unalias(goType)
}

// fieldAt follows a path, as forms.go writes it.
func (t table) fieldAt(path string) (found *types.Var) {
	steps := strings.Split(path, ".")
	name, isRequest := strings.CutSuffix(steps[0], "()")
	r := t[slices.IndexFunc(t, func(r row) bool { return r.name == name })]
	goType := r.result
	if isRequest {
		goType = r.request
	}
	for _, step := range steps[1:] {
		fields := fieldsOf(elementOf(goType).Underlying().(*types.Struct))
		i := slices.IndexFunc(fields, func(f field) bool { return f.name == step })
		if i < 0 {
			log.Fatalf("%s is part of the released API, but there is no field %q", path, step)
		}
		found, goType = fields[i].Var, fields[i].Type()
	}
	return found
}
