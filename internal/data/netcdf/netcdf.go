// Package netcdf opens NetCDF files, and writes classic ones. It knows variables, dimensions and attributes,
// but not what they mean: package cf does.
package netcdf

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Type is how numbers are stored, by its code in the classic format.
type Type int

// The types.
const (
	Int8 Type = 1 + iota
	Text
	Int16
	Int32
	Float32
	Float64
	Uint8
	Uint16
	Uint32
	Int64
	Uint64
)

// Size returns the bytes in one value, or 0 for a code that is no type.
func (t Type) Size() int {
	if t < Int8 || t > Uint64 {
		return 0
	}
	return [...]int{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8}[t-1]
}

// IsFloat reports whether the type has fractions.
func (t Type) IsFloat() bool { return t == Float32 || t == Float64 }

// Dimension is an axis that variables share.
type Dimension struct {
	Name   string `json:"name"`
	Length int    `json:"length"`
}

// Attribute is some text, or some numbers.
type Attribute struct {
	Name    string    `json:"name"`
	Type    Type      `json:"type"`
	Text    string    `json:"text"`
	Numbers []float64 `json:"numbers"`
}

// Attributes describe a variable or a whole file.
type Attributes []Attribute

// Find returns the attribute of this name. One that is absent has no type.
func (a Attributes) Find(name string) Attribute {
	if i := slices.IndexFunc(a, func(one Attribute) bool { return one.Name == name }); i >= 0 {
		return a[i]
	}
	return Attribute{}
}

// Text returns an attribute without the blanks around it, or "".
func (a Attributes) Text(name string) string { return strings.Trim(a.Find(name).Text, " \t\r\n\x00") }

// Numbers returns an attribute's numbers, even if they were written as text.
func (a Attributes) Numbers(name string) []float64 {
	if number, err := strconv.ParseFloat(a.Text(name), 64); err == nil {
		return []float64{number}
	}
	return a.Find(name).Numbers
}

// Variable is an array. One of text has a string in each cell, so the length of the strings is not among its dimensions.
type Variable struct {
	Name       string      `json:"name"` // with its groups, as in "forecast/rain"
	Type       Type        `json:"type"`
	Dimensions []Dimension `json:"dimensions"` // the last changes fastest
	Attributes Attributes  `json:"attributes"`
}

// Cells returns the number of values. It is a float, since a file can claim any size.
func (v *Variable) Cells() float64 {
	cells := 1.0
	for _, d := range v.Dimensions {
		cells *= float64(d.Length)
	}
	return cells
}

// Range is Count positions along a dimension, Step apart.
type Range struct{ Start, Count, Step int }

// Container is what differs between the formats: the way to a variable's values.
type Container interface {
	// Numbers returns the values as they are stored, within one range for each dimension.
	Numbers(v *Variable, ranges []Range) ([]float64, error)
	// Texts returns all the strings of a variable of text.
	Texts(v *Variable) ([]string, error)
}

// File is an open file of either format.
type File struct {
	Attributes Attributes  `json:"attributes"`
	Variables  []*Variable `json:"variables"`
	Container  `json:"-"`
}

// Variable returns the variable of this name, or nil.
func (f *File) Variable(name string) *Variable {
	if i := slices.IndexFunc(f.Variables, func(v *Variable) bool { return v.Name == name }); i >= 0 {
		return f.Variables[i]
	}
	return nil
}

// OpenHDF5 opens a NetCDF-4 file. A host that has the HDF5 library replaces it.
var OpenHDF5 = func([]byte) (*File, error) {
	return nil, fault.Unsupported.Errorf("this is a NetCDF-4 file, which the page and the JavaScript API read but the command line does not: " +
		"convert it with `nccopy -k cdf5 in.nc out.nc`, or if it has strings or groups, " +
		"name a variable and its coordinates, as in `ncks -5 -G : -C -v rain,time,lat,lon in.nc out.nc`")
}

func isHDF5(file []byte) bool { return bytes.HasPrefix(file, []byte("\x89HDF\r\n\x1a\n")) }

// Is reports whether a file starts as NetCDF does.
func Is(file []byte) bool {
	return isHDF5(file) || len(file) > 3 && string(file[:3]) == "CDF" && (file[3] == 1 || file[3] == 2 || file[3] == 5)
}

// Open reads what a file holds, but none of its values.
func Open(file []byte) (*File, error) {
	switch {
	case !Is(file):
		return nil, fault.BadFile.Errorf("this is not a NetCDF file")
	case isHDF5(file):
		return OpenHDF5(file)
	}
	return openClassic(file)
}

// Damaged is the error of a file that breaks the rules of its format.
func Damaged(cause string) error {
	return fault.BadFile.Errorf("the NetCDF file is damaged or incomplete (%s): download or save it again", cause)
}
