package wire

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

func unknownOption(path string, fields []field) error {
	if len(fields) == 0 {
		return fault.UnknownOption.Errorf("unknown option %q: this call takes none", path)
	}
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.name
	}
	return fault.UnknownOption.Errorf("unknown option %q: the options are %s", path, strings.Join(names, ", "))
}

func mismatch(path, want string, node any) error {
	return fault.BadOption.Errorf("%s must be %s, not %s", subject(path), want, describe(node))
}

func subject(path string) string {
	if path == "" {
		return "the argument"
	}
	return path
}

// expected names a Go type as a caller in JavaScript would.
func expected(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case t == bytesType:
		return "a Uint8Array or an ArrayBuffer"
	case zero.CanFloat():
		return "a number"
	case zero.CanInt():
		return "a whole number"
	case zero.CanUint():
		return "a whole number, 0 or more"
	}
	switch t.Kind() {
	case reflect.String:
		return "text"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice, reflect.Array:
		if t.Elem().Kind() == reflect.Float64 {
			return "an array of numbers"
		}
		return "an array"
	}
	return "an object"
}

func describe(node any) string {
	switch node := node.(type) {
	case nil:
		return "null"
	case string:
		return fmt.Sprintf("the text %.40q", node)
	case float64, bool:
		return fmt.Sprint(node)
	case map[string]any:
		return "an object"
	}
	return "an array"
}
