package series

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestProductMatchesTheSumOfTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(rows, cols int) Series {
		s := New(1+rng.IntN(40), rows, cols)
		for k := range s.Len {
			for i := range s.At(k) {
				s.At(k)[i] = rng.NormFloat64()
			}
		}
		return s
	}
	for range 40 {
		rows, depth, cols := 1+rng.IntN(7), 1+rng.IntN(7), 1+rng.IntN(7)
		a, b := random(rows, depth), random(depth, cols)
		got := Product(b.Transposed().Reversed(), a.Transposed().Reversed()).Reversed().Transposed()
		want := New(a.Len+b.Len-1, rows, cols)
		for i := range a.Len * b.Len {
			x, y, out := a.At(i/b.Len), b.At(i%b.Len), want.At(i/b.Len+i%b.Len)
			for e := range rows * cols * depth {
				out[e/depth] += x[e/depth/cols*depth+e%depth] * y[e%depth*cols+e/depth%cols]
			}
		}
		for k := range want.Len {
			for i, w := range want.At(k) {
				if got.Len != want.Len || !(math.Abs(got.At(k)[i]-w) < 1e-12) {
					t.Fatalf("%d × %d × %d, power %d: got %v, want %v", rows, depth, cols, k, got.At(k), want.At(k))
				}
			}
		}
	}
}
