package form

import (
	"math"
	"slices"
)

// Scale is the patterns of one size, with a law of velocity of their own.
type Scale struct {
	Rho2   float64 // the squared size, in ranges
	Weight float64
	Pace   float64 // their mean velocity, as a share of the frame's
	Spread float64 // their Λ, as a multiple of the frame's

	// The derivatives by the range and then by each of the form's shapes.
	LogWeightBy, PaceBy, LogSpreadBy [4]float64
}

// Scales is a sum of Lagrangian Gaussians, one for each size of pattern: σ²·Σ w·|B|^(−1/2)·exp(−eᵀB⁻¹e/ρ²),
// with e = h − u·pace·λ and B = I + u²·spread·Λ. It has no table, so an entry costs a pass over the sizes.
type Scales struct {
	Frame
	variance float64
	scales   []Scale // largest first, like steps
	steps    []step
	floor    float64
	exact    bool
	narrows  bool // ρ²·spread never grows as ρ falls
	sums     pulled
}

// step is what the inner loops need of two scales, and what they accumulate for them.
type step struct {
	weight, inverse [2]float64 // the inverse is of ρ²
	lag, spread     [2]float64 // the lag is 1 − pace
	remaining       float64    // the weight of all smaller scales

	byLogWeight, byPace, byLogSpread [2]float64
}

// NewScales returns the form of some scales in increasing order, whose weights sum to 1. Their pace must not
// grow, nor their spread shrink, as they get smaller. It leaves out scales that add less than floor to a correlation.
func NewScales(frame Frame, variance float64, scales []Scale, floor float64, mode Mode) *Scales {
	f := &Scales{Frame: frame, variance: variance, scales: slices.Clone(scales), floor: floor, exact: mode == Exact, narrows: true}
	if slices.Reverse(f.scales); len(scales)%2 == 1 {
		f.scales = append(f.scales, Scale{Rho2: scales[0].Rho2, Pace: scales[0].Pace, Spread: scales[0].Spread})
	}
	f.steps = make([]step, len(f.scales)/2)
	remaining, width := 0.0, 0.0
	for j, scale := range slices.Backward(f.scales) {
		s, lane := &f.steps[j/2], j%2
		if lane == 1 {
			s.remaining = remaining
		}
		s.weight[lane], s.inverse[lane], s.lag[lane], s.spread[lane] = scale.Weight, 1/scale.Rho2, 1-scale.Pace, scale.Spread
		f.narrows = f.narrows && width <= scale.Rho2*scale.Spread*(1+1e-9)
		remaining, width = remaining+scale.Weight, scale.Rho2*scale.Spread
	}
	return f
}

// lagged is a lag in the frame, with what every scale needs of it.
type lagged struct {
	e, drift, spread [3]float64 // the drift is u·λ, and the spread the eigenvalues of u²Λ
}

func (f *Scales) lagged(e Point) lagged {
	u2 := e.T * e.T
	return lagged{
		e:      [3]float64{e.X, e.Y, e.Z},
		drift:  [3]float64{-e.T * f.rows[0].T, -e.T * f.rows[1].T, -e.T * f.rows[2].T},
		spread: [3]float64{u2 * f.spread[0], u2 * f.spread[1], u2 * f.spread[2]},
	}
}

// spent reports whether the scales after a step add nothing at a lag, given that its last adds next to nothing.
// Smaller patterns travel less far, so one of them may yet pass through the lag.
func (f *Scales) spent(l *lagged, s *step) bool {
	var square, cross, reach float64
	bound := s.remaining * s.remaining
	for k, e := range l.e[:f.dim] {
		inverse := 1 / (1 + s.spread[1]*l.spread[k])
		w := s.inverse[1] * inverse
		bound, square, cross, reach = bound*inverse, square+w*e*e, cross+w*e*l.drift[k], reach+w*l.drift[k]*l.drift[k]
	}
	if f.narrows {
		lag := s.lag[1]
		if reach > 0 {
			lag = max(lag, min(-cross/reach, f.steps[len(f.steps)-1].lag[1]))
		}
		growth := 1 + (square+lag*(2*cross+lag*reach))/32
		for range 6 { // the 64th power, which is below exp(2q)
			growth *= growth
		}
		bound /= growth
	}
	return !(bound > f.floor*f.floor)
}

// The loops find exp(q) as the 32nd power of a Taylor polynomial in q/32, which needs no table and no
// branch, and puts exp(−q) within 2e-13. A call would cost more than the arithmetic, so it comes in
// parts that are small enough to be inlined.

func line(a, b float64, x pair) pair { return both(a).Add(x.Mul(both(b))) }

func fourth(x pair) pair {
	x = x.Mul(x)
	return x.Mul(x)
}

// Add implements [Form].
func (f *Scales) Add(from Point, to []Point, out []float64) {
	for j := range to {
		if e := from.Sub(to[j]); e == (Point{}) {
			out[j] += f.variance
		} else {
			out[j] += f.variance * f.correlation(e)
		}
	}
}

func (f *Scales) correlation(e Point) float64 {
	l, one, sum := f.lagged(e), both(1), both(0)
	ex, ey, dx, dy, sx, sy := both(e.X), both(e.Y), both(l.drift[0]), both(l.drift[1]), both(l.spread[0]), both(l.spread[1])
	var lanes [2]float64
	for i := range f.steps {
		s := &f.steps[i]
		lag, spread := load(&s.lag), load(&s.spread)
		x, y, bx, by := ex.Add(lag.Mul(dx)), ey.Add(lag.Mul(dy)), one.Add(spread.Mul(sx)), one.Add(spread.Mul(sy))
		inverse := one.Div(bx.Mul(by))
		q := x.Mul(x).Mul(by).Add(y.Mul(y).Mul(bx)).Mul(inverse)
		if f.dim == 3 {
			z, iz := both(e.Z).Add(lag.Mul(both(l.drift[2]))), one.Div(one.Add(spread.Mul(both(l.spread[2]))))
			q, inverse = q.Add(z.Mul(z).Mul(iz)), inverse.Mul(iz)
		}
		q = q.Mul(load(&s.inverse))
		r := q.Mul(both(1.0 / 32))
		r2 := r.Mul(r)
		high := line(1.0/24, 1.0/120, r).Add(r2.Mul(line(1.0/720, 1.0/5040, r).Add(r2.Mul(both(1.0 / 40320)))))
		growth := fourth(fourth(one.Add(r).Add(r2.Mul(line(1.0/2, 1.0/6, r).Add(r2.Mul(high))))))
		growth = growth.Mul(growth)
		if f.exact {
			q.StoreArray(&lanes)
			lanes[0], lanes[1] = math.Exp(lanes[0]), math.Exp(lanes[1])
			growth = load(&lanes)
		}
		k := inverse.Sqrt().Div(growth)
		sum = sum.Add(k.Mul(load(&s.weight)))
		if k.StoreArray(&lanes); !(lanes[1]*s.remaining > f.floor) && f.spent(&l, s) {
			break
		}
	}
	return total(sum)
}

func total(x pair) float64 {
	var lanes [2]float64
	x.StoreArray(&lanes)
	return lanes[0] + lanes[1]
}

// Pull implements [Form].
func (f *Scales) Pull(from Point, to []Point, weight []float64) {
	for j := range to {
		if e := from.Sub(to[j]); e == (Point{}) {
			f.sums.variance += weight[j]
		} else if weight[j] != 0 {
			f.pull(e, weight[j])
		}
	}
}

func (f *Scales) pull(e Point, weight float64) {
	l, pull, one, half := f.lagged(e), both(weight*f.variance), both(1), both(0.5)
	dx, dy, dz, sx, sy, sz := both(l.drift[0]), both(l.drift[1]), both(l.drift[2]), both(l.spread[0]), both(l.spread[1]), both(l.spread[2])
	var value, stretch, px, py, pz, xx, yy, zz, xy, xz, yz pair // the last six are by Λ, over u²
	var axx, ayy, azz, axy, axz, ayz pair                       // by A
	var lanes [2]float64
	for i := range f.steps {
		s := &f.steps[i]
		lag, spread, inverse := load(&s.lag), load(&s.spread), load(&s.inverse)
		x, y, z := both(e.X).Add(lag.Mul(dx)), both(e.Y).Add(lag.Mul(dy)), both(e.Z).Add(lag.Mul(dz))
		ix, iy, iz := one.Div(one.Add(spread.Mul(sx))), one.Div(one.Add(spread.Mul(sy))), one.Div(one.Add(spread.Mul(sz)))
		vx, vy, vz := x.Mul(ix), y.Mul(iy), z.Mul(iz) // B⁻¹e
		q := x.Mul(vx).Add(y.Mul(vy)).Add(z.Mul(vz)).Mul(inverse)
		r := q.Mul(both(1.0 / 32))
		r2 := r.Mul(r)
		high := line(1.0/24, 1.0/120, r).Add(r2.Mul(line(1.0/720, 1.0/5040, r).Add(r2.Mul(both(1.0 / 40320)))))
		growth := fourth(fourth(one.Add(r).Add(r2.Mul(line(1.0/2, 1.0/6, r).Add(r2.Mul(high))))))
		growth = growth.Mul(growth)
		k := ix.Mul(iy).Mul(iz).Sqrt().Div(growth)
		k.StoreArray(&lanes)
		k = k.Mul(load(&s.weight))
		value, k = value.Add(k), k.Mul(pull)
		// With w = k·v/ρ², the derivative by e is −2w, and that by B is wvᵀ − k·B⁻¹/2.
		slope, halved, pace := k.Mul(inverse), k.Mul(half), one.Sub(lag)
		wx, wy, wz := slope.Mul(vx), slope.Mul(vy), slope.Mul(vz)
		bxx, byy, bzz := wx.Mul(vx).Sub(halved.Mul(ix)), wy.Mul(vy).Sub(halved.Mul(iy)), wz.Mul(vz).Sub(halved.Mul(iz))
		bxy, bxz, byz := wx.Mul(vy), wx.Mul(vz), wy.Mul(vz)
		stretch, px, py, pz = stretch.Add(k.Mul(q)), px.Add(pace.Mul(wx)), py.Add(pace.Mul(wy)), pz.Add(pace.Mul(wz))
		xx, yy, zz = xx.Add(spread.Mul(bxx)), yy.Add(spread.Mul(byy)), zz.Add(spread.Mul(bzz))
		xy, xz, yz = xy.Add(spread.Mul(bxy)), xz.Add(spread.Mul(bxz)), yz.Add(spread.Mul(byz))
		load(&s.byLogWeight).Add(k).StoreArray(&s.byLogWeight)
		load(&s.byPace).Add(wx.Mul(dx).Add(wy.Mul(dy)).Add(wz.Mul(dz))).StoreArray(&s.byPace)
		load(&s.byLogSpread).Add(spread.Mul(bxx.Mul(sx).Add(byy.Mul(sy)).Add(bzz.Mul(sz)))).StoreArray(&s.byLogSpread)
		if f.stretched {
			axx, ayy, azz = axx.Add(bxx).Add(halved), ayy.Add(byy).Add(halved), azz.Add(bzz).Add(halved)
			axy, axz, ayz = axy.Add(bxy), axz.Add(bxz), ayz.Add(byz)
		}
		if !(lanes[1]*s.remaining > f.floor) && f.spent(&l, s) {
			break
		}
	}
	sums := &f.sums
	sums.variance, sums.stretch = sums.variance+weight*total(value), sums.stretch-2*total(stretch)
	for k, p := range [3]float64{total(px), total(py), total(pz)} {
		sums.drift[k] -= 2 * e.T * p
	}
	byA := symmetric{total(axx), total(ayy), total(azz), total(axy), total(axz), total(ayz)}
	for k, b := range (symmetric{total(xx), total(yy), total(zz), total(xy), total(xz), total(yz)}) {
		sums.spread[k], sums.anisotropy[k] = sums.spread[k]+e.T*e.T*b, sums.anisotropy[k]+byA[k]
	}
}

// Drain implements [Form].
func (f *Scales) Drain() Partials {
	var by [4]float64
	for j := range f.scales {
		s, lane, scale := &f.steps[j/2], j%2, &f.scales[j]
		for k := range by {
			by[k] += s.byLogWeight[lane]*scale.LogWeightBy[k] + 2*s.byPace[lane]*scale.PaceBy[k] + s.byLogSpread[lane]*scale.LogSpreadBy[k]
		}
		s.byLogWeight[lane], s.byPace[lane], s.byLogSpread[lane] = 0, 0, 0
	}
	d := f.drain(&f.sums, by[1:]...)
	d.Range += by[0]
	return d
}
