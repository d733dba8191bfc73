// Package wire carries requests and results between Go and its hosts.
//
// A message is JSON with its long arrays beside it: {"$array": 2} in the text stands for Arrays[2].
// Struct fields are named by their json tags, as in encoding/json. Unlike there, names are case
// sensitive, an unknown name is an error, and errors speak of options rather than of Go types.
package wire

import (
	"reflect"
	"slices"
	"strings"
)

// Floats is an array of numbers that travels as a Float64Array rather than as text.
type Floats []float64

// Message is an encoded value. Each of Arrays is a Floats or a []byte.
type Message struct {
	JSON   []byte
	Arrays []any
}

const arrayKey = "$array"

var (
	floatsType = reflect.TypeFor[Floats]()
	bytesType  = reflect.TypeFor[[]byte]()
)

// field is a struct field under its name on the wire.
type field struct {
	name      string
	index     []int
	omitEmpty bool
	omitZero  bool
}

// fieldsOf lists the fields of a struct in order, with those of embedded structs promoted.
func fieldsOf(t reflect.Type) []field {
	var fields []field
	for i := range t.NumField() {
		f := t.Field(i)
		tag := strings.Split(f.Tag.Get("json"), ",")
		switch {
		case tag[0] == "-":
		case f.Anonymous && tag[0] == "" && f.Type.Kind() == reflect.Struct:
			for _, inner := range fieldsOf(f.Type) {
				inner.index = append([]int{i}, inner.index...)
				fields = append(fields, inner)
			}
		case f.IsExported():
			if tag[0] == "" {
				tag[0] = f.Name
			}
			options := tag[1:]
			fields = append(fields, field{
				name:      tag[0],
				index:     []int{i},
				omitEmpty: slices.Contains(options, "omitempty"),
				omitZero:  slices.Contains(options, "omitzero"),
			})
		}
	}
	return withoutShadowed(fields)
}

// withoutShadowed drops each promoted field whose name a shallower field has.
func withoutShadowed(fields []field) []field {
	return slices.DeleteFunc(slices.Clone(fields), func(f field) bool {
		return slices.ContainsFunc(fields, func(other field) bool {
			return other.name == f.name && len(other.index) < len(f.index)
		})
	})
}

// join extends the path of an option, as in "method.neighbors".
func join(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}
