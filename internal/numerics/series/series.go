// Package series multiplies polynomials whose coefficients are matrices, by fast Fourier transforms.
package series

import (
	"math/bits"
	"unsafe"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Series is a list of matrices of one size: the coefficients of a polynomial, lowest power first.
type Series struct {
	Len, Rows, Cols int
	data            [][2]float64 // each coefficient in row order, in whole pairs, and then room for the dense kernels to read
}

// New returns a series of zeros.
func New(length, rows, cols int) Series {
	s := Series{Len: length, Rows: rows, Cols: cols}
	s.data = make([][2]float64, length*s.width()+2*cols+2)
	return s
}

// width is the number of pairs in a coefficient.
func (s Series) width() int { return (s.Rows*s.Cols + 1) / 2 }

func (s Series) pairs(k int) [][2]float64 { return s.data[k*s.width():][:s.width()] }

func (s Series) from(k int) []float64 {
	rest := s.data[k*s.width():]
	return unsafe.Slice(&rest[0][0], 2*len(rest))
}

// At returns coefficient k in row order. It shares the series' storage.
func (s Series) At(k int) []float64 { return s.from(k)[:s.Rows*s.Cols] }

// matrix returns coefficient k for the dense kernels to read. They must not write to it, as it has no padding.
func (s Series) matrix(k int) linalg.Matrix {
	return linalg.Matrix{Rows: s.Rows, Cols: s.Cols, Stride: s.Cols, Data: s.from(k)}
}

// Slice returns the coefficients from one power up to another. It shares the series' storage.
func (s Series) Slice(from, to int) Series {
	return Series{to - from, s.Rows, s.Cols, s.data[from*s.width():]}
}

// Reversed returns a copy with the coefficients in the opposite order.
func (s Series) Reversed() Series {
	r := New(s.Len, s.Rows, s.Cols)
	for k := range s.Len {
		copy(r.At(s.Len-1-k), s.At(k))
	}
	return r
}

// Transposed returns a copy with each coefficient transposed.
func (s Series) Transposed() Series {
	t := New(s.Len, s.Cols, s.Rows)
	for k := range s.Len {
		out := t.At(k)
		for i, x := range s.At(k) {
			out[i%s.Cols*s.Rows+i/s.Cols] = x
		}
	}
	return t
}

// Period returns the least period of a transform that is at least n.
func Period(n int) int { return max(2, 1<<bits.Len(uint(n-1))) }

// Product returns the product of two polynomials.
func Product(a, b Series) Series {
	length := a.Len + b.Len - 1
	period := Period(length)
	return a.Transform(period).Times(b.Transform(period)).Invert().Slice(0, length)
}
