package wire

import (
	"encoding"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Encode turns a value into a message, with every Floats and []byte beside the text.
// A nil slice becomes an empty array. A number in the text that is not finite is an error.
func Encode(value any) (Message, error) {
	var e encoder
	err := e.value(reflect.ValueOf(value), "")
	return e.Message, err
}

// Text is Encode with the arrays written out, for files and terminals.
func Text(value any) ([]byte, error) {
	e := encoder{inline: true}
	err := e.value(reflect.ValueOf(value), "")
	return e.JSON, err
}

type encoder struct {
	Message
	inline bool
}

func (e *encoder) write(text string) { e.JSON = append(e.JSON, text...) }

func (e *encoder) value(v reflect.Value, path string) error {
	indirect := v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface
	switch {
	case !v.IsValid() || indirect && v.IsNil():
		e.write("null")
		return nil
	case !e.inline && (v.Type() == floatsType || v.Type() == bytesType):
		e.write(`{"` + arrayKey + `":` + strconv.Itoa(len(e.Arrays)) + "}")
		e.Arrays = append(e.Arrays, v.Interface())
		return nil
	case writesItself(v):
		return e.standard(v.Interface(), path)
	case v.CanAddr() && writesItself(v.Addr()):
		return e.standard(v.Addr().Interface(), path)
	case indirect:
		return e.value(v.Elem(), path)
	case v.CanFloat() && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)):
		return fault.Overflow.Errorf("%s came out as %v", path, v.Float())
	}
	switch v.Kind() {
	case reflect.Struct:
		return e.object(structMembers(v), path)
	case reflect.Map:
		return e.object(mapMembers(v), path)
	case reflect.Slice, reflect.Array:
		return e.list(v, path)
	}
	return e.standard(v.Interface(), path)
}

func writesItself(v reflect.Value) bool {
	switch v.Interface().(type) {
	case json.Marshaler, encoding.TextMarshaler:
		return true
	}
	return false
}

func (e *encoder) standard(value any, path string) error {
	text, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, err)
	}
	e.JSON = append(e.JSON, text...)
	return nil
}

func (e *encoder) list(v reflect.Value, path string) error {
	e.write("[")
	for i := range v.Len() {
		if i > 0 {
			e.write(",")
		}
		if err := e.value(v.Index(i), path); err != nil {
			return err
		}
	}
	e.write("]")
	return nil
}

type member struct {
	name  string
	value reflect.Value
}

func (e *encoder) object(members []member, path string) error {
	e.write("{")
	for i, m := range members {
		if i > 0 {
			e.write(",")
		}
		if err := e.standard(m.name, path); err != nil {
			return err
		}
		e.write(":")
		if err := e.value(m.value, join(path, m.name)); err != nil {
			return err
		}
	}
	e.write("}")
	return nil
}

func structMembers(v reflect.Value) []member {
	var members []member
	for _, f := range fieldsOf(v.Type()) {
		value := v.FieldByIndex(f.index)
		if omitted := f.omitZero && value.IsZero() || f.omitEmpty && isEmpty(value); !omitted {
			members = append(members, member{f.name, value})
		}
	}
	return members
}

func mapMembers(v reflect.Value) []member {
	var members []member
	for entry := v.MapRange(); entry.Next(); {
		members = append(members, member{fmt.Sprint(entry.Key().Interface()), entry.Value()})
	}
	slices.SortFunc(members, func(a, b member) int { return strings.Compare(a.name, b.name) })
	return members
}

// isEmpty follows the omitempty of encoding/json.
func isEmpty(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Slice, reflect.Map, reflect.Array:
		return v.Len() == 0
	case reflect.Struct:
		return false
	}
	return v.IsZero()
}
