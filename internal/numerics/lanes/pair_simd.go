//go:build wasm && goexperiment.simd

package lanes

import "simd/archsimd"

// Pair is two numbers that one instruction works on.
type Pair = archsimd.Float64x2

// Load returns two neighbouring numbers.
func Load(p *[2]float64) Pair { return archsimd.LoadFloat64x2Array(p) }

// Both returns x twice.
func Both(x float64) Pair { return archsimd.BroadcastFloat64x2(x) }
