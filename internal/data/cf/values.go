package cf

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/data/netcdf"
)

// defaultFills are what the NetCDF library leaves in cells that were never written. Bytes have none that readers honour.
var defaultFills = map[netcdf.Type]float64{
	netcdf.Int16: -32767, netcdf.Int32: -2147483647, netcdf.Int64: -9223372036854775806,
	netcdf.Uint16: 65535, netcdf.Uint32: 4294967295, netcdf.Uint64: 18446744073709551614,
	netcdf.Float32: 9.969209968386869e36, netcdf.Float64: 9.969209968386869e36,
}

// decimal returns the short decimal that a number of single precision was written as.
func decimal(v float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', -1, 32), 64)
	return short
}

// packing says how a variable's stored numbers become values.
type packing struct {
	scale, offset float64
	wrap          float64 // added to a negative number, where a signed type holds unsigned ones
	missing       []float64
	low, high     float64 // the valid range
	rangeUnpacked bool    // whether that range is of values, and not of stored numbers
}

func packingOf(v *netcdf.Variable) packing {
	a := v.Attributes
	p := packing{low: -math.MaxFloat64, high: math.MaxFloat64}
	factor := func(name string, absent float64) float64 {
		switch numbers := a.Numbers(name); {
		case len(numbers) == 0:
			return absent
		case a.Find(name).Type == netcdf.Float32:
			return decimal(numbers[0])
		default:
			return numbers[0]
		}
	}
	p.scale, p.offset = factor("scale_factor", 1), factor("add_offset", 0)
	if strings.EqualFold(a.Text("_Unsigned"), "true") && !v.Type.IsFloat() {
		p.wrap = math.Ldexp(1, 8*v.Type.Size())
	}
	stored := func(name string) (numbers []float64) {
		for _, number := range a.Numbers(name) {
			if v.Type == netcdf.Float32 {
				number = float64(float32(number))
			}
			numbers = append(numbers, p.unsigned(number))
		}
		return numbers
	}
	p.missing = append(stored("_FillValue"), stored("missing_value")...)
	if fill, has := defaultFills[v.Type]; has && len(a.Numbers("_FillValue")) == 0 && p.wrap == 0 {
		p.missing = append(p.missing, fill)
	}
	for _, name := range []string{"valid_min", "valid_max", "valid_range"} {
		switch limits := stored(name); {
		case name == "valid_min" && len(limits) == 1:
			p.low = limits[0]
		case name == "valid_max" && len(limits) == 1:
			p.high = limits[0]
		case len(limits) == 2 && limits[0] < limits[1]:
			p.low, p.high = limits[0], limits[1]
		default:
			continue
		}
		p.rangeUnpacked = a.Find(name).Type.IsFloat() && !v.Type.IsFloat()
	}
	return p
}

func (p packing) unsigned(number float64) float64 {
	if number < 0 {
		return number + p.wrap
	}
	return number
}

// unpack replaces stored numbers by values, and by NaN where they are missing.
func (p packing) unpack(numbers []float64) {
	divisor := 1 / p.scale
	inDecimals := divisor == math.Trunc(divisor) && divisor > 1 && divisor < 1e15 // 7/100 is 0.07, and 7·0.01 is not
	for i, number := range numbers {
		number = p.unsigned(number)
		value := number*p.scale + p.offset
		if inDecimals {
			value = number/divisor + p.offset
		}
		if p.offset != 0 && math.Abs(value) < 1e-14*math.Abs(p.offset) {
			value = 0 // dry stays dry, though the offset cancels only to its last digits
		}
		judged := number
		if p.rangeUnpacked {
			judged = value
		}
		if !(judged >= p.low && judged <= p.high) || math.IsInf(value, 0) || slices.Contains(p.missing, number) {
			value = math.NaN()
		}
		numbers[i] = value
	}
}

// largestRead is the most cells that are held at once, beyond those that are wanted.
const largestRead = 1 << 22

// gather appends a variable's stored numbers at some ascending positions along each of its dimensions.
func gather(numbers []float64, f *netcdf.File, v *netcdf.Variable, positions [][]int) ([]float64, error) {
	ranges, spanned, wanted := make([]netcdf.Range, len(positions)), 1.0, 1.0
	for axis, at := range positions {
		if len(at) == 0 {
			return numbers, nil
		}
		ranges[axis] = rangeOver(at)
		spanned, wanted = spanned*float64(ranges[axis].Count), wanted*float64(len(at))
	}
	if spanned > largestRead {
		axis := slices.IndexFunc(positions, func(at []int) bool { return len(at) > 1 })
		first, second, middle := slices.Clone(positions), slices.Clone(positions), len(positions[axis])/2
		first[axis], second[axis] = first[axis][:middle], second[axis][middle:]
		numbers, err := gather(numbers, f, v, first)
		if err != nil {
			return nil, err
		}
		return gather(numbers, f, v, second)
	}
	block, err := f.Numbers(v, ranges)
	switch {
	case err != nil:
		return nil, err
	case len(block) != int(spanned):
		return nil, netcdf.Damaged("a variable has fewer values than cells")
	case spanned == wanted:
		return append(numbers, block...), nil
	}
	eachCell(positions, func(at []int) {
		cell := 0
		for axis, r := range ranges {
			cell = cell*r.Count + (at[axis]-r.Start)/r.Step
		}
		numbers = append(numbers, block[cell])
	})
	return numbers, nil
}

// rangeOver returns the shortest range that holds some ascending positions.
func rangeOver(at []int) netcdf.Range {
	step := 0
	for _, position := range at {
		for other := position - at[0]; other > 0; {
			step, other = other, step%other
		}
	}
	step = max(step, 1)
	return netcdf.Range{Start: at[0], Count: (at[len(at)-1]-at[0])/step + 1, Step: step}
}

// eachCell visits every combination of positions, with the last changing fastest.
func eachCell(positions [][]int, visit func(at []int)) {
	at := make([]int, len(positions))
	var walk func(axis int)
	walk = func(axis int) {
		if axis == len(at) {
			visit(at)
			return
		}
		for _, at[axis] = range positions[axis] {
			walk(axis + 1)
		}
	}
	walk(0)
}

// upTo lists the positions along a dimension.
func upTo(length int) []int {
	all := make([]int, length)
	for i := range all {
		all[i] = i
	}
	return all
}
