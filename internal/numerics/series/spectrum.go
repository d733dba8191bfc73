package series

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/lanes"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Spectrum is a polynomial's values at the N/2 roots of z^(N/2) = i, for a period N that is a power of two. A real
// polynomial is known from those up to multiples of z^N + 1, so in a product each power from N on comes back
// N lower, with its sign changed. The real parts are the first half of a series, and the imaginary parts the second.
type Spectrum struct{ values Series }

// Transform returns the spectrum of a series that is no longer than the period.
func (s Series) Transform(period int) Spectrum {
	x := Spectrum{New(period, s.Rows, s.Cols)}
	copy(x.values.data, s.data[:s.Len*s.width()])
	x.split(0, period/2, math.Pi/2)
	return x
}

// Invert returns the series of a spectrum, in the same storage.
func (x Spectrum) Invert() Series {
	x.join(0, x.values.Len/2, math.Pi/2)
	floats.Scale(2/float64(x.values.Len), x.values.from(0))
	return x.values
}

// halves returns the real and imaginary parts of the two halves of n entries.
func (x Spectrum) halves(first, n int) (lowRe, lowIm, highRe, highIm [][2]float64) {
	width := x.values.width()
	re, im, size := x.values.data[first*width:], x.values.data[(x.values.Len/2+first)*width:], n/2*width
	return re[:size], im[:size], re[size:][:size], im[size:][:size]
}

// split turns a remainder modulo zⁿ − exp(i·angle) into those modulo its two factors z^(n/2) ∓ exp(i·angle/2), and
// so on down. Every entry of a half has the same multiplier, which makes one long loop of it.
func (x Spectrum) split(first, n int, angle float64) {
	if n == 1 {
		return
	}
	sin, cos := math.Sincos(angle / 2)
	s, c := lanes.Both(sin), lanes.Both(cos)
	lowRe, lowIm, highRe, highIm := x.halves(first, n)
	lowIm, highRe, highIm = lowIm[:len(lowRe)], highRe[:len(lowRe)], highIm[:len(lowRe)]
	for j := range lowRe {
		a, b, re, im := lanes.Load(&lowRe[j]), lanes.Load(&lowIm[j]), lanes.Load(&highRe[j]), lanes.Load(&highIm[j])
		re, im = re.Mul(c).Sub(im.Mul(s)), re.Mul(s).Add(im.Mul(c))
		a.Add(re).StoreArray(&lowRe[j])
		b.Add(im).StoreArray(&lowIm[j])
		a.Sub(re).StoreArray(&highRe[j])
		b.Sub(im).StoreArray(&highIm[j])
	}
	x.split(first, n/2, angle/2)
	x.split(first+n/2, n/2, angle/2+math.Pi)
}

// join undoes split, but for a factor of n.
func (x Spectrum) join(first, n int, angle float64) {
	if n == 1 {
		return
	}
	x.join(first, n/2, angle/2)
	x.join(first+n/2, n/2, angle/2+math.Pi)
	sin, cos := math.Sincos(angle / 2)
	s, c := lanes.Both(sin), lanes.Both(cos)
	lowRe, lowIm, highRe, highIm := x.halves(first, n)
	lowIm, highRe, highIm = lowIm[:len(lowRe)], highRe[:len(lowRe)], highIm[:len(lowRe)]
	for j := range lowRe {
		a, b, re, im := lanes.Load(&lowRe[j]), lanes.Load(&lowIm[j]), lanes.Load(&highRe[j]), lanes.Load(&highIm[j])
		a.Add(re).StoreArray(&lowRe[j])
		b.Add(im).StoreArray(&lowIm[j])
		re, im = a.Sub(re), b.Sub(im)
		re.Mul(c).Add(im.Mul(s)).StoreArray(&highRe[j])
		im.Mul(c).Sub(re.Mul(s)).StoreArray(&highIm[j])
	}
}

// Times returns the spectrum of the product of two polynomials of one period. It takes three real products
// for each complex one: with p = (a + b)·c, the product of a + ib and c + id is p − b·(c + d) + i·(p + a·(d − c)).
func (x Spectrum) Times(y Spectrum) Spectrum {
	left, right, half := x.values, y.values, x.values.Len/2
	product := New(left.Len, left.Rows, right.Cols)
	negatedSum, factors := New(1, left.Rows, left.Cols), New(2, right.Rows, right.Cols)
	minusAB, cPlusD, cMinusD := negatedSum.matrix(0), factors.matrix(0), factors.matrix(1)
	re, im := linalg.New(left.Rows, right.Cols), linalg.New(left.Rows, right.Cols)
	for k := range half {
		as, bs, zero := left.pairs(k), left.pairs(half+k), lanes.Both(0)
		for j := range as {
			zero.Sub(lanes.Load(&as[j])).Sub(lanes.Load(&bs[j])).StoreArray(&negatedSum.data[j])
		}
		cs, ds, sums, differences := right.pairs(k), right.pairs(half+k), factors.pairs(0), factors.pairs(1)
		for j := range cs {
			c, d := lanes.Load(&cs[j]), lanes.Load(&ds[j])
			c.Add(d).StoreArray(&sums[j])
			c.Sub(d).StoreArray(&differences[j])
		}
		a, b, c := left.matrix(k), left.matrix(half+k), right.matrix(k)
		clear(re.Data)
		linalg.SubMul(re, &minusAB, &c)
		copy(im.Data, re.Data)
		linalg.SubMul(re, &b, &cPlusD)
		linalg.SubMul(im, &a, &cMinusD)
		outRe, outIm := product.At(k), product.At(half+k)
		for i := range left.Rows {
			copy(outRe[i*right.Cols:], re.Row(i))
			copy(outIm[i*right.Cols:], im.Row(i))
		}
	}
	return Spectrum{product}
}
