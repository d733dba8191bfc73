package netcdf

import (
	"encoding/binary"
	"math"
	"slices"
)

// Array is a variable with its values. Its type is Int32, Float32 or Float64, like those of its numeric attributes.
type Array struct {
	Variable
	Values []float64
}

// Words makes attributes of names and texts in turn, and leaves out the empty ones.
func Words(pairs ...string) (a Attributes) {
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			a = append(a, Attribute{Name: pair[0], Type: Text, Text: pair[1]})
		}
	}
	return a
}

// Write returns a file in the format CDF-2, which every reader of NetCDF opens.
func Write(attributes Attributes, arrays []Array) []byte {
	var dimensions []Dimension
	for _, a := range arrays {
		for _, d := range a.Dimensions {
			if !slices.Contains(dimensions, d) {
				dimensions = append(dimensions, d)
			}
		}
	}
	w := writer("CDF\x02")
	w.whole(0) // records
	w.list(dimensionTag, len(dimensions))
	for _, d := range dimensions {
		w.text(d.Name)
		w.whole(d.Length)
	}
	w.attributes(attributes)
	w.list(variableTag, len(arrays))
	beginsAt := make([]int, len(arrays))
	for i, a := range arrays {
		w.text(a.Name)
		w.whole(len(a.Dimensions))
		for _, d := range a.Dimensions {
			w.whole(slices.Index(dimensions, d))
		}
		w.attributes(a.Attributes)
		w.whole(int(a.Type))
		w.whole(len(a.Values) * a.Type.Size())
		beginsAt[i] = len(w)
		w = append(w, make([]byte, 8)...)
	}
	for i, a := range arrays {
		binary.BigEndian.PutUint64(w[beginsAt[i]:], uint64(len(w)))
		w.numbers(a.Type, a.Values)
	}
	return w
}

type writer []byte

func (w *writer) whole(n int) { *w = binary.BigEndian.AppendUint32(*w, uint32(n)) }

func (w *writer) list(tag, count int) {
	w.whole(tag * min(count, 1)) // an empty list has no tag
	w.whole(count)
}

func (w *writer) text(s string) {
	w.whole(len(s))
	*w = append(append(*w, s...), make([]byte, -len(s)&3)...)
}

func (w *writer) numbers(t Type, values []float64) {
	*w = slices.Grow(*w, len(values)*t.Size())
	for _, v := range values {
		switch t {
		case Float64:
			*w = binary.BigEndian.AppendUint64(*w, math.Float64bits(v))
		case Float32:
			*w = binary.BigEndian.AppendUint32(*w, math.Float32bits(float32(v)))
		default:
			w.whole(int(v))
		}
	}
}

func (w *writer) attributes(all Attributes) {
	w.list(attributeTag, len(all))
	for _, a := range all {
		w.text(a.Name)
		if w.whole(int(a.Type)); a.Type == Text {
			w.text(a.Text)
			continue
		}
		w.whole(len(a.Numbers))
		w.numbers(a.Type, a.Numbers)
	}
}
