package main

import (
	"cmp"
	"fmt"
	"go/constant"
	"go/types"
	"log"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// direction says which way a value crosses the wire. A request's fields may be left out and its
// arrays may be plain or typed, so a Go struct that crosses both ways is declared twice.
type direction string

const (
	inRequest direction = "Input" // ends the name of the type
	inResult  direction = ""
)

// translator turns Go types into TypeScript, by the rules of package wire.
//
// Where the two differ, a field's form is stated in a tag, as in ts:"'a' | 'b'", and a type's in a
// last line of its comment that starts with "TypeScript:". In either, a $ stands for the form that
// would be derived otherwise. A string type with constants is their union.
type translator struct {
	*source
	typeForms  map[types.Type]string
	fieldForms map[*types.Var]string
	required   map[*types.Var]bool
	declared   map[string]string // the text of each declaration, by name
}

// declarations returns the text of generated.d.ts.
func declarations(s *source, rows table) string {
	t := translator{s, map[types.Type]string{}, map[*types.Var]string{}, map[*types.Var]bool{}, map[string]string{}}
	for path, form := range typeForms {
		t.typeForms[elementOf(rows.fieldAt(path).Type())] = form
	}
	for path, form := range fieldForms {
		t.fieldForms[rows.fieldAt(path)] = form
	}
	for _, path := range requiredFields {
		t.required[rows.fieldAt(path)] = true
	}

	var operations, calls strings.Builder
	for _, r := range rows {
		request, result, options := "{}", t.form(r.result, inResult), "options?: names.Control"
		if r.request != nil {
			request = t.form(r.request, inRequest)
			options = "options: names.Control & " + request
		}
		fmt.Fprintf(&operations, "  %q: { request: %s; result: %s };\n", r.name, request, result)
		if r.public {
			fmt.Fprintf(&calls, "%s  %s(%s): Promise<%s>;\n", docComment("  ", r.doc), r.name, options, result)
		}
	}
	t.form(s.lookup(operationPackage, "Progress").Type(), inResult)

	text := notice + "import type * as names from \"./names.js\";\n\n" +
		"/** Every operation, the page's own included. */\nexport interface Operations {\n" + operations.String() + "}\n\n" +
		"export interface PublicCalls {\n" + calls.String() + "}\n"
	for _, name := range slices.Sorted(maps.Keys(t.declared)) {
		text += "\n" + t.declared[name]
	}
	return text
}

func (t translator) form(goType types.Type, d direction) string {
	switch goType := types.Unalias(goType).(type) {
	case *types.Named:
		return t.named(goType, d)
	case *types.Pointer:
		return t.form(goType.Elem(), d) + " | null"
	case *types.Struct:
		return "{\n" + t.members(goType, d, "    ") + "  }"
	case *types.Map:
		return "Record<string, " + t.form(goType.Elem(), d) + ">"
	case *types.Basic:
		switch {
		case goType.Info()&types.IsNumeric != 0:
			return "number"
		case goType.Info()&types.IsString != 0:
			return "string"
		case goType.Info()&types.IsBoolean != 0:
			return "boolean"
		}
	case interface{ Elem() types.Type }:
		return t.list(goType.Elem(), d)
	}
	return "unknown"
}

func (t translator) list(element types.Type, d direction) string {
	switch form, isByte := t.form(element, d), types.Identical(element, types.Typ[types.Byte]); {
	case isByte && d == inRequest:
		return "Uint8Array | ArrayBuffer"
	case isByte:
		return "Uint8Array<ArrayBuffer>"
	case form == "number" && d == inRequest:
		return "names.Numbers"
	case strings.Contains(form, " "):
		return "(" + form + ")[]"
	default:
		return form + "[]"
	}
}

func (t translator) named(goType *types.Named, d direction) string {
	object := goType.Obj()
	if object.Pkg() == nil { // error
		return "unknown"
	}
	goName := object.Pkg().Name() + "." + object.Name()
	doc, ownForm, _ := strings.Cut(t.comments[object.Pos()], "TypeScript:")
	if stated := cmp.Or(strings.TrimSpace(ownForm), t.typeForms[goType], sharedForms[goName]); stated != "" {
		return expand(stated, func() string { return t.declare(goType, d, doc) })
	}
	for method := range goType.Methods() {
		if method.Name() == "MarshalJSON" && d == inResult || method.Name() == "UnmarshalJSON" && d == inRequest {
			log.Fatalf(`%s has its own %s: end its comment with a line such as "// TypeScript: number | string"`, goName, method.Name())
		}
	}
	if goName == "wire.Floats" && d == inResult {
		return "Float64Array"
	}
	return t.declare(goType, d, doc)
}

// declare gives a struct a declaration and returns its name. It spells out any other type.
func (t translator) declare(goType *types.Named, d direction, doc string) string {
	if words := constantsOf(goType); words != nil {
		return strings.Join(words, " | ")
	}
	structure, isStruct := goType.Underlying().(*types.Struct)
	if !isStruct {
		return t.form(goType.Underlying(), d)
	}
	name := capital(goType.Obj().Pkg().Name()) + capital(goType.Obj().Name()) + string(d)
	if _, seen := t.declared[name]; !seen {
		t.declared[name] = "" // it may contain itself
		t.declared[name] = docComment("", doc) + "export type " + name + " = {\n" + t.members(structure, d, "  ") + "};\n"
	}
	return name
}

func (t translator) members(structure *types.Struct, d direction, indent string) (text string) {
	for _, f := range fieldsOf(structure) {
		goType := f.Type()
		pointer, isPointer := goType.(*types.Pointer)
		optional := f.omitted
		if d == inRequest {
			optional = isPointer || f.omitted || !slices.Contains(requiredNames, f.name)
		}
		if isPointer && optional {
			goType = pointer.Elem()
		}
		form := expand(cmp.Or(f.tag.Get("ts"), t.fieldForms[f.Var], "$"), func() string { return t.form(goType, d) })
		mark := ""
		if optional && !t.required[f.Var] {
			mark = "?"
		}
		doc := t.comments[f.Pos()]
		if rest, found := strings.CutPrefix(doc, f.Name()+" "); found {
			doc = "`" + f.name + "` " + rest
		}
		key := f.name
		if strings.Contains(key, "-") {
			key = `"` + key + `"`
		}
		text += fmt.Sprintf("%s%s%s%s: %s;\n", docComment(indent, doc), indent, key, mark, form)
	}
	return text
}

// constantsOf lists in quotation marks the constants that a string type's package declares of it.
func constantsOf(goType *types.Named) (words []string) {
	scope := goType.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		if c, ok := scope.Lookup(name).(*types.Const); ok && c.Type() == goType && c.Val().Kind() == constant.String {
			words = append(words, c.Val().ExactString())
		}
	}
	return words
}

var typeName = regexp.MustCompile(`(^|[^"'\w])([A-Z]\w*)`)

// expand points the names in a stated form at names.d.ts, and puts the derived form in place of a $.
func expand(stated string, derived func() string) string {
	form := strings.ReplaceAll(typeName.ReplaceAllString(stated, "${1}names.$2"), "names.Record<", "Record<")
	if strings.Contains(form, "$") {
		return strings.ReplaceAll(form, "$", derived())
	}
	return form
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

func docComment(indent, text string) string {
	if text = strings.Join(strings.Fields(text), " "); text == "" {
		return ""
	}
	return indent + "/** " + strings.ReplaceAll(text, "*/", "* /") + " */\n"
}
