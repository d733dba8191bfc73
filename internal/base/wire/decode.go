package wire

import (
	"encoding"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Decode stores a message in the value that target points to. A null leaves a field as it is.
func Decode(message Message, target any) error {
	var tree any
	if len(message.JSON) > 0 {
		if err := json.Unmarshal(message.JSON, &tree); err != nil {
			return fault.BadOption.Errorf("not valid JSON: %w", err)
		}
	}
	return assign(reflect.ValueOf(target).Elem(), attach(tree, message.Arrays), "")
}

// attach replaces each reference in a JSON tree by the array that it stands for.
func attach(node any, arrays []any) any {
	switch node := node.(type) {
	case map[string]any:
		if i, ok := node[arrayKey].(float64); ok && i >= 0 && i < float64(len(arrays)) {
			return arrays[int(i)]
		}
		for key, child := range node {
			node[key] = attach(child, arrays)
		}
	case []any:
		for i, child := range node {
			node[i] = attach(child, arrays)
		}
	}
	return node
}

func assign(target reflect.Value, node any, path string) error {
	if node == nil {
		return nil
	}
	switch custom := target.Addr().Interface().(type) {
	case json.Unmarshaler:
		return assignCustom(custom, node, path)
	case encoding.TextUnmarshaler:
		text, ok := node.(string)
		if !ok {
			return mismatch(path, "text", node)
		}
		return custom.UnmarshalText([]byte(text))
	}
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return assign(target.Elem(), node, path)
	case reflect.Interface:
		target.Set(reflect.ValueOf(node))
		return nil
	case reflect.Struct, reflect.Map:
		return assignObject(target, node, path)
	case reflect.Slice, reflect.Array:
		return assignList(target, node, path)
	}
	return assignScalar(target, node, path)
}

// assignCustom hands a subtree to a type that parses itself, and rewords what encoding/json says.
func assignCustom(target json.Unmarshaler, node any, path string) error {
	text, err := json.Marshal(node)
	if err != nil {
		return fault.BadOption.Errorf("%s must hold finite numbers only", subject(path))
	}
	err = target.UnmarshalJSON(text)
	if err == nil {
		return nil
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if wrong.Field != "" {
			path = join(path, wrong.Field)
		}
		return fault.BadOption.Errorf("%s must be %s (found: %s)", subject(path), expected(wrong.Type), wrong.Value)
	}
	if fault.CodeOf(err) == fault.Internal { // a value that does not parse is the caller's mistake
		return fault.BadOption.Errorf("%w", err)
	}
	return err
}

func assignObject(target reflect.Value, node any, path string) error {
	object, ok := node.(map[string]any)
	if !ok {
		return mismatch(path, "an object", node)
	}
	if target.Kind() == reflect.Map {
		return assignMap(target, object, path)
	}
	fields := fieldsOf(target.Type())
	for _, key := range slices.Sorted(maps.Keys(object)) {
		i := slices.IndexFunc(fields, func(f field) bool { return f.name == key })
		if i < 0 {
			return unknownOption(join(path, key), fields)
		}
		if err := assign(target.FieldByIndex(fields[i].index), object[key], join(path, key)); err != nil {
			return err
		}
	}
	return nil
}

func assignMap(target reflect.Value, object map[string]any, path string) error {
	target.Set(reflect.MakeMap(target.Type()))
	for _, key := range slices.Sorted(maps.Keys(object)) {
		item := reflect.New(target.Type().Elem()).Elem()
		if err := assign(item, object[key], join(path, key)); err != nil {
			return err
		}
		target.SetMapIndex(reflect.ValueOf(key).Convert(target.Type().Key()), item)
	}
	return nil
}

func assignList(target reflect.Value, node any, path string) error {
	source := reflect.ValueOf(node)
	switch {
	case source.Kind() == reflect.Slice && target.Kind() == reflect.Slice &&
		source.Type().ConvertibleTo(target.Type()):
		target.Set(source.Convert(target.Type()))
		return nil
	case source.Kind() != reflect.Slice || target.Type() == bytesType:
		return mismatch(path, expected(target.Type()), node)
	case target.Kind() == reflect.Slice:
		target.Set(reflect.MakeSlice(target.Type(), source.Len(), source.Len()))
	case source.Len() != target.Len():
		return fault.BadOption.Errorf("%s must have %d entries, not %d", subject(path), target.Len(), source.Len())
	}
	for i := range source.Len() {
		item := source.Index(i).Interface()
		if b, ok := item.(byte); ok {
			item = float64(b)
		}
		entry, entryPath := target.Index(i), path+"["+strconv.Itoa(i)+"]"
		if item == nil && entry.Kind() != reflect.Pointer && entry.Kind() != reflect.Interface {
			return mismatch(entryPath, expected(entry.Type()), nil)
		}
		if err := assign(entry, item, entryPath); err != nil {
			return err
		}
	}
	return nil
}

// largestWhole is the end of the range in which a float64 holds every integer.
const largestWhole = 1 << 53

func assignScalar(target reflect.Value, node any, path string) error {
	number, isNumber := node.(float64)
	isWhole := isNumber && number == math.Trunc(number) && math.Abs(number) <= largestWhole
	switch source := reflect.ValueOf(node); {
	case source.Kind() == target.Kind():
		target.Set(source.Convert(target.Type()))
	case isWhole && target.CanInt() && !target.OverflowInt(int64(number)):
		target.SetInt(int64(number))
	case isWhole && number >= 0 && target.CanUint() && !target.OverflowUint(uint64(number)):
		target.SetUint(uint64(number))
	default:
		return mismatch(path, expected(target.Type()), node)
	}
	return nil
}
