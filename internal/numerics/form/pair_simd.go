//go:build wasm && goexperiment.simd

package form

import "simd/archsimd"

// pair is two numbers that one instruction works on.
type pair = archsimd.Float64x2

func load(p *[2]float64) pair { return archsimd.LoadFloat64x2Array(p) }
func both(x float64) pair     { return archsimd.BroadcastFloat64x2(x) }
