package linalg

import (
	"math"
	"testing"
)

// The inverse of the matrix of Brownian motion, min(i, j), holds second differences.
func TestInvertGivesTheKnownInverse(t *testing.T) {
	for _, n := range []int{1, 6, depthBlock, 2*depthBlock + 7} {
		u := New(n, n)
		for i := range n {
			for j := i; j < n; j++ {
				u.Set(i, j, float64(i+1))
			}
		}
		Cholesky(u, 0)
		Invert(u)
		for i := range n {
			for j, got := range u.Row(i) {
				want := map[int]float64{-1: -1, 0: 2, 1: -1}[i-j]
				if i == n-1 && j == i {
					want = 1
				}
				if !(math.Abs(got-want) < 1e-10) {
					t.Fatalf("entry (%d, %d) of %d is %v, not %v", i, j, n, got, want)
				}
			}
		}
	}
}
