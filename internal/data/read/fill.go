package read

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// missingCodes are numbers that archives write in place of a missing value.
var missingCodes = []float64{
	-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -999999, -32767, -32768,
	999, 999.9, 999.99, 9999, 9999.9, 99999, 999999,
}

// isCodeLike also covers the huge fill values of NetCDF and GRIB.
func isCodeLike(v float64) bool {
	size := math.Abs(v)
	return size >= 99 && (size >= 9e19 || slices.Contains(missingCodes, v))
}

// listedCodesIn returns the usual codes among the values that cannot be measurements: those that lie far outside
// the range of the rest, and negative ones that no other value comes near.
func listedCodesIn(values []float64) []float64 {
	var suspects []float64
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if !isCodeLike(v) {
			low, high = min(low, v), max(high, v)
		} else if !slices.Contains(suspects, v) {
			if suspects = append(suspects, v); len(suspects) > len(missingCodes) {
				return nil // the values themselves are huge
			}
		}
	}
	return slices.DeleteFunc(suspects, func(code float64) bool {
		if low > high {
			return code > 0
		}
		margin := max(high-low, math.Abs(code)/3)
		if code < 0 && (code <= -999 && low > -900 || low >= 0) {
			margin = 0
		}
		return code >= low-margin && code <= high+margin
	})
}

// heap is a value that lies beyond most of the others.
type heap struct {
	value float64
	count int
	gap   float64 // from the body of the values, as a multiple of the body's range; 0 within it
}

// farGap is the gap that ends the body of the values.
const farGap = 2

// variedValues is how many distinct values it takes to show the range of a quantity.
const variedValues = 8

// outerHeaps lists the values that lie far beyond the middle ones, in order. Each distinct value
// counts once towards the middle, so that a code may fill most of the rows. It also returns how many those were.
func outerHeaps(values []float64) (heaps []heap, distinct int) {
	const sampleSize, fence = 1021, 3
	var sample []float64
	for i := range min(len(values), sampleSize) {
		sample = append(sample, values[int64(i)*int64(len(values))/int64(min(len(values), sampleSize))])
	}
	slices.Sort(sample)
	sample = slices.Compact(sample)
	for len(sample) > 2 && hasDigitsOfCode(sample[0]) {
		sample = sample[1:]
	}
	for len(sample) > 2 && hasDigitsOfCode(sample[len(sample)-1]) {
		sample = sample[:len(sample)-1]
	}
	if len(sample) < 2 {
		return nil, len(sample)
	}
	low, high := sample[len(sample)/5], sample[len(sample)-1-len(sample)/5]
	floor, ceiling := low-fence*(high-low), high+fence*(high-low)
	var outer []float64
	for _, v := range values {
		switch {
		case v >= low && v <= high:
		case v < floor || v > ceiling:
			outer = append(outer, v)
		case v < low:
			low = v
		default:
			high = v
		}
	}
	slices.Sort(outer)
	for _, v := range outer {
		if len(heaps) == 0 || heaps[len(heaps)-1].value != v {
			heaps = append(heaps, heap{value: v})
		}
		heaps[len(heaps)-1].count++
	}
	for _, h := range heaps {
		if h.value > high && h.value-high <= farGap*(high-low) {
			high = h.value
		}
	}
	for _, h := range slices.Backward(heaps) {
		if h.value < low && low-h.value <= farGap*(high-low) {
			low = h.value
		}
	}
	for i, h := range heaps {
		heaps[i].gap = max(h.value-high, low-h.value, 0) / (high - low)
	}
	return heaps, len(sample)
}

// hasDigitsOfCode knows a run of nines, sevens or eights, and the ends of the ranges of integers, wherever the point stands.
func hasDigitsOfCode(v float64) bool {
	digits, _, _ := strings.Cut(strings.Replace(strconv.FormatFloat(math.Abs(v), 'e', 6, 64), ".", "", 1), "e")
	digits = strings.TrimRight(digits, "0")
	return isCodeLike(v) || len(digits) >= 2 && strings.Trim(digits, "9") == "" || v == -9 || v == 255 ||
		len(digits) >= 3 && (strings.Trim(digits[:len(digits)-1], "9") == "" || strings.Trim(digits, "8") == "" || strings.Trim(digits, "7") == "") ||
		slices.Contains([]string{"32766", "32767", "32768", "65535", "2147484", "4294967"}, digits)
}

// codesIn returns the values that stand for a missing one, by their digits and their distance from the rest.
func codesIn(values []float64) []float64 {
	heaps, distinct := outerHeaps(values)
	return codesAmong(heaps, distinct, listedCodesIn(values))
}

// codesAmong adds to some codes the far values that have the digits of one, and those that lie just beside these, as −998 does beside −999.
func codesAmong(heaps []heap, distinct int, codes []float64) []float64 {
	const mostNeighbours, loneGap = 4, 10
	near := func(i int, share float64) (near []heap) {
		for _, other := range heaps[max(0, i-mostNeighbours):min(len(heaps), i+mostNeighbours+1)] {
			if math.Abs(other.value-heaps[i].value) <= share*math.Abs(heaps[i].value) {
				near = append(near, other)
			}
		}
		return near
	}
	for i, h := range heaps {
		if isFar := h.gap > 0 && distinct >= variedValues && (h.count > 1 || h.gap > loneGap || isCodeLike(h.value)) || h.gap > loneGap && h.count > 1; isFar &&
			hasDigitsOfCode(h.value) && len(near(i, 1.0/3)) <= mostNeighbours {
			for _, other := range near(i, 0.025) {
				if !slices.Contains(codes, other.value) {
					codes = append(codes, other.value)
				}
			}
		}
	}
	return codes
}

// fillValuesIn returns the codes among measurements, whatever their digits, and the heaps that are only suspect.
func fillValuesIn(values []float64, onlyListed bool) (codes []float64, suspects []heap) {
	const sureGap, sureCount, mostNamed = 20, 3, 3
	heaps, distinct := outerHeaps(values)
	if codes = listedCodesIn(values); !onlyListed {
		codes = codesAmong(heaps, distinct, codes)
	}
	heaps = slices.DeleteFunc(heaps, func(h heap) bool { return slices.Contains(codes, h.value) })
	outer := 0
	for _, h := range heaps {
		outer += h.count
	}
	for _, h := range heaps {
		standsOut := h.count >= sureCount && h.count*len(heaps) >= outer && 4*h.count > outer
		switch {
		case standsOut && h.gap > sureGap && h.value != 0 && distinct >= variedValues && !onlyListed:
			codes = append(codes, h.value)
		case h.gap > 0 && h.count > 1 || standsOut && 2*h.count > outer && distinct >= variedValues:
			suspects = append(suspects, h)
		}
	}
	if h := loneNegative(values, codes); h.count >= sureCount && !slices.ContainsFunc(suspects, func(s heap) bool { return s.value == h.value }) {
		suspects = append(suspects, h)
	}
	slices.SortStableFunc(suspects, func(a, b heap) int { return b.count - a.count })
	return codes, suspects[:min(len(suspects), mostNamed)]
}

// loneNegative finds a value such as −1 among amounts: the only negative one, below a heap of zeros or a clear gap.
func loneNegative(values, codes []float64) (h heap) {
	zeros, least, most := 0, math.Inf(1), 0.0
	for _, v := range values {
		switch {
		case v == 0:
			zeros++
		case slices.Contains(codes, v):
		case v > 0:
			least, most = min(least, v), max(most, v)
		case h.count == 0 || v == h.value:
			h = heap{value: v, count: h.count + 1}
		default:
			return heap{}
		}
	}
	if zeros > 0 {
		least = 0
	}
	if most < -3*h.value && most == math.Trunc(most) && h.value == -1 || 5*zeros < len(values) && least-h.value < (most-least)/4 {
		return heap{} // as in scores of −1, 0 and 1, or a tail that just passes 0
	}
	return h
}
