package netcdf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
)

// The tags of the three lists in a classic header.
const (
	dimensionTag = 10
	variableTag  = 11
	attributeTag = 12
)

// mostDimensions is far more than any field has, and keeps a header from costing more than its size.
const mostDimensions = 32

// classic is a file in the format CDF-1, CDF-2 or CDF-5, in which each array is stored as it is.
type classic struct {
	file       []byte
	places     map[*Variable]place
	recordSize int
}

// place says where a variable's values are.
type place struct {
	begin     int
	shape     []int // with the length of the strings, for text
	inRecords bool  // whether the first dimension is the unlimited one, along which variables take turns
}

// header reads the start of a file. After its first failure it returns zeros.
type header struct {
	rest    []byte
	version byte
	failure string
}

func (h *header) fail(cause string) {
	if h.rest = nil; h.failure == "" {
		h.failure = cause
	}
}

// take returns some bytes, and passes over their padding.
func (h *header) take(size int) []byte {
	padded := (size + 3) &^ 3
	if padded > len(h.rest) {
		h.fail("its header is cut short")
		return nil
	}
	taken := h.rest[:size]
	h.rest = h.rest[padded:]
	return taken
}

func (h *header) unsigned(wide bool) (n uint64) {
	size := 4
	if wide {
		size = 8
	}
	for _, b := range h.take(size) {
		n = n<<8 | uint64(b)
	}
	return n
}

// whole reads a length or a position. None that fits in memory needs more than 40 bits.
func (h *header) whole(wide bool) int { return int(min(h.unsigned(wide), 1<<40)) }

// count reads how many things follow, each of at least a byte.
func (h *header) count() int {
	n := h.whole(h.version == 5)
	if n > len(h.rest) {
		h.fail("its header is cut short")
		return 0
	}
	return n
}

func (h *header) name() string { return text(h.take(h.count())) }

func (h *header) list(tag int, entry func()) {
	found, n := h.whole(false), h.count()
	if found != tag && n > 0 {
		h.fail("its header is out of order")
	}
	for ; n > 0 && h.failure == ""; n-- {
		entry()
	}
}

func (h *header) kind() Type {
	t := Type(h.whole(false))
	if t.Size() == 0 {
		h.fail("it has an unknown type of number")
		return Int8
	}
	return t
}

func (h *header) attributes() (all Attributes) {
	h.list(attributeTag, func() {
		a := Attribute{Name: h.name(), Type: h.kind()}
		stored := h.take(h.count() * a.Type.Size())
		if a.Type == Text {
			a.Text = text(stored)
		} else {
			a.Numbers = a.Type.decode(nil, stored, len(stored)/a.Type.Size(), a.Type.Size())
		}
		all = append(all, a)
	})
	return all
}

// text ends at the first NUL. Old files are in Latin-1.
func text(stored []byte) string {
	stored, _, _ = bytes.Cut(stored, []byte{0})
	if s := string(stored); strings.ToValidUTF8(s, "") == s {
		return s
	}
	runes := make([]rune, len(stored))
	for i, b := range stored {
		runes[i] = rune(b)
	}
	return string(runes)
}

func openClassic(file []byte) (*File, error) {
	h := &header{rest: file[4:], version: file[3]}
	records := h.unsigned(h.version == 5)
	var dimensions []Dimension
	h.list(dimensionTag, func() { dimensions = append(dimensions, Dimension{h.name(), h.whole(h.version == 5)}) })
	c := &classic{file: file, places: map[*Variable]place{}}
	f := &File{Attributes: h.attributes(), Container: c}
	h.list(variableTag, func() {
		v := &Variable{Name: h.name()}
		for n := h.count(); n > 0 && h.failure == ""; n-- {
			id := h.whole(h.version == 5)
			if id >= len(dimensions) || len(v.Dimensions) == mostDimensions || dimensions[id].Length == 0 && len(v.Dimensions) > 0 {
				h.fail(fmt.Sprintf("%.60q has impossible dimensions", v.Name))
				return
			}
			v.Dimensions = append(v.Dimensions, dimensions[id])
		}
		v.Attributes, v.Type = h.attributes(), h.kind()
		h.whole(h.version == 5) // the size, which follows from the shape
		c.places[v] = place{begin: h.whole(h.version > 1), inRecords: len(v.Dimensions) > 0 && v.Dimensions[0].Length == 0}
		f.Variables = append(f.Variables, v)
	})
	if h.failure != "" {
		return nil, Damaged(h.failure)
	}
	streaming := records == math.MaxUint64 || h.version < 5 && records == math.MaxUint32
	return f, c.layOut(f.Variables, float64(records), streaming)
}

// layOut gives the unlimited dimension its length, and checks that every value lies within the file.
func (c *classic) layOut(variables []*Variable, records float64, streaming bool) error {
	size := float64(len(c.file))
	slabs := make([]float64, len(variables)) // the bytes of one record, or of the whole
	padded, unpadded, first, sharing := 0.0, 0.0, size, 0
	for i, v := range variables {
		p := c.places[v]
		if p.inRecords {
			v.Dimensions[0].Length = 1
		}
		if slabs[i] = v.Cells() * float64(v.Type.Size()); p.inRecords {
			padded, unpadded, first, sharing = padded+4*math.Ceil(slabs[i]/4), slabs[i], min(first, float64(p.begin)), sharing+1
		}
	}
	if sharing == 1 {
		padded = unpadded
	}
	if streaming {
		records = math.Floor((size - first) / max(padded, 1))
	}
	c.recordSize = int(min(padded, size))
	for i, v := range variables {
		p := c.places[v]
		end := float64(p.begin) + slabs[i]
		if p.inRecords && records == 0 {
			end = 0
		} else if p.inRecords {
			end += (records - 1) * padded
		}
		if !(end <= size) {
			return Damaged(fmt.Sprintf("%.60q needs %.4g bytes, and the file has %d", v.Name, end, len(c.file)))
		}
		if p.inRecords {
			v.Dimensions[0].Length = int(records)
		}
		for _, d := range v.Dimensions {
			p.shape = append(p.shape, d.Length)
		}
		if c.places[v] = p; v.Type == Text && len(p.shape) > 0 {
			v.Dimensions = v.Dimensions[:len(p.shape)-1]
		}
	}
	return nil
}

// eachRow visits the runs along the last dimension: their bytes from the first value on, their length, and the bytes between values.
func (c *classic) eachRow(v *Variable, ranges []Range, visit func(stored []byte, count, step int)) {
	p := c.places[v]
	if len(p.shape) == 0 {
		visit(c.file[p.begin:], 1, 0)
		return
	}
	strides, stride := make([]int, len(p.shape)), v.Type.Size()
	for i := len(p.shape) - 1; i >= 0; i-- {
		strides[i], stride = stride, stride*p.shape[i]
	}
	if p.inRecords {
		strides[0] = c.recordSize
	}
	var walk func(axis, at int)
	walk = func(axis, at int) {
		r := ranges[axis]
		at += r.Start * strides[axis]
		if axis == len(ranges)-1 && r.Count > 0 {
			visit(c.file[at:], r.Count, r.Step*strides[axis])
			return
		}
		for i := range r.Count {
			walk(axis+1, at+i*r.Step*strides[axis])
		}
	}
	walk(0, p.begin)
}

// Numbers implements [Container].
func (c *classic) Numbers(v *Variable, ranges []Range) ([]float64, error) {
	cells := 1
	for _, r := range ranges {
		cells *= r.Count
	}
	values := make([]float64, 0, cells)
	c.eachRow(v, ranges, func(stored []byte, count, step int) { values = v.Type.decode(values, stored, count, step) })
	return values, nil
}

// Texts implements [Container].
func (c *classic) Texts(v *Variable) (texts []string, _ error) {
	var ranges []Range
	for _, length := range c.places[v].shape {
		ranges = append(ranges, Range{0, length, 1})
	}
	c.eachRow(v, ranges, func(stored []byte, count, step int) {
		letters := make([]byte, count)
		for i := range letters {
			letters[i] = stored[i*step]
		}
		texts = append(texts, text(letters))
	})
	return texts, nil
}

// decode appends some big-endian numbers that start step bytes apart.
func (t Type) decode(values []float64, stored []byte, count, step int) []float64 {
	order := binary.BigEndian
	for i := range count {
		var v float64
		switch b := stored[i*step:]; t {
		case Int8:
			v = float64(int8(b[0]))
		case Int16:
			v = float64(int16(order.Uint16(b)))
		case Int32:
			v = float64(int32(order.Uint32(b)))
		case Int64:
			v = float64(int64(order.Uint64(b)))
		case Uint16:
			v = float64(order.Uint16(b))
		case Uint32:
			v = float64(order.Uint32(b))
		case Uint64:
			v = float64(order.Uint64(b))
		case Float32:
			v = float64(math.Float32frombits(order.Uint32(b)))
		case Float64:
			v = math.Float64frombits(order.Uint64(b))
		default:
			v = float64(b[0])
		}
		values = append(values, v)
	}
	return values
}
