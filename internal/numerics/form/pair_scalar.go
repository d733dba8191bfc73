//go:build !(wasm && goexperiment.simd)

package form

import "math"

// pair is two numbers, with the methods of WebAssembly's vector of two, so that a loop is written once.
type pair struct{ a, b float64 }

func load(p *[2]float64) pair { return pair{p[0], p[1]} }
func both(x float64) pair     { return pair{x, x} }

func (x pair) Add(y pair) pair          { return pair{x.a + y.a, x.b + y.b} }
func (x pair) Sub(y pair) pair          { return pair{x.a - y.a, x.b - y.b} }
func (x pair) Mul(y pair) pair          { return pair{x.a * y.a, x.b * y.b} }
func (x pair) Div(y pair) pair          { return pair{x.a / y.a, x.b / y.b} }
func (x pair) Sqrt() pair               { return pair{math.Sqrt(x.a), math.Sqrt(x.b)} }
func (x pair) StoreArray(p *[2]float64) { p[0], p[1] = x.a, x.b }

func (x pair) GetElem(lane uint8) float64 {
	if lane == 0 {
		return x.a
	}
	return x.b
}
