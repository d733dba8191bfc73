//go:build !(wasm && goexperiment.simd)

package lanes

import "math"

// Pair is two numbers, with the methods of WebAssembly's vector of two, so that a loop is written once.
type Pair struct{ a, b float64 }

// Load returns two neighbouring numbers.
func Load(p *[2]float64) Pair { return Pair{p[0], p[1]} }

// Both returns x twice.
func Both(x float64) Pair { return Pair{x, x} }

func (x Pair) Add(y Pair) Pair          { return Pair{x.a + y.a, x.b + y.b} }
func (x Pair) Sub(y Pair) Pair          { return Pair{x.a - y.a, x.b - y.b} }
func (x Pair) Mul(y Pair) Pair          { return Pair{x.a * y.a, x.b * y.b} }
func (x Pair) Div(y Pair) Pair          { return Pair{x.a / y.a, x.b / y.b} }
func (x Pair) Sqrt() Pair               { return Pair{math.Sqrt(x.a), math.Sqrt(x.b)} }
func (x Pair) StoreArray(p *[2]float64) { p[0], p[1] = x.a, x.b }

func (x Pair) GetElem(lane uint8) float64 {
	if lane == 0 {
		return x.a
	}
	return x.b
}
