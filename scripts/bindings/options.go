package main

import (
	"fmt"
	"go/types"
	"slices"
)

// dataOptions lists the options of read and prepare, each with the way in which an attribute of
// <drift-field> writes it.
func (t table) dataOptions() string {
	kinds := map[string]map[string]string{}
	for _, name := range []string{"read", "prepare"} {
		r := t[slices.IndexFunc(t, func(r row) bool { return r.name == name })]
		kinds[name] = map[string]string{}
		for _, f := range fieldsOf(r.request.Underlying().(*types.Struct)) {
			if f.name != "bytes" && f.name != "files" && f.name != "data" { // the table itself
				kinds[name][f.name] = kindOf(f.Type())
			}
		}
	}
	return fmt.Sprintf("export const DATA_OPTIONS = %s;\n", asJSON(kinds))
}

// kindOf is "text", "number", "flag", "file", "texts", "numbers" or "json". An option of any type is given as text.
func kindOf(goType types.Type) string {
	switch goType := goType.Underlying().(type) {
	case *types.Pointer:
		return kindOf(goType.Elem())
	case *types.Interface:
		return "text"
	case *types.Basic:
		switch {
		case goType.Info()&types.IsBoolean != 0:
			return "flag"
		case goType.Info()&types.IsNumeric != 0:
			return "number"
		}
		return "text"
	case interface{ Elem() types.Type }:
		if _, isMap := goType.(*types.Map); isMap {
			break
		}
		if types.Identical(goType.Elem(), types.Typ[types.Byte]) {
			return "file"
		}
		if kind := kindOf(goType.Elem()); kind == "text" || kind == "number" {
			return kind + "s"
		}
	}
	return "json"
}
