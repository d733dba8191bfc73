package form

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/lanes"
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
	sums     pulled
}

// step is what the inner loops need of two scales, and what they accumulate for them.
type step struct {
	weight, inverse [2]float64 // the inverse is of ρ²
	lag, spread     [2]float64 // the lag is 1 − pace
	stiffness       [2]float64 // pace over spread

	// These bound what the smaller scales can add: see [step.isLast].
	remaining float64 // their weight
	slack     float64 // how much more they can lag, over this step's last ρ²; +Inf if they can be wider too
	far       float64 // the exponent beyond which their weight is below the floor

	byLogWeight, byPace, byLogSpread [2]float64
}

// NewScales returns the form of some scales in increasing order, whose weights sum to 1. Their pace must not
// grow, nor their spread shrink, as they get smaller. It leaves out scales that add less than floor to a correlation.
func NewScales(frame Frame, variance float64, scales []Scale, floor float64, mode Mode) *Scales {
	f := &Scales{Frame: frame, variance: variance, scales: slices.Clone(scales), floor: floor, exact: mode == Exact}
	if slices.Reverse(f.scales); len(scales)%2 == 1 {
		f.scales = append(f.scales, Scale{Rho2: scales[0].Rho2, Pace: scales[0].Pace, Spread: scales[0].Spread})
	}
	f.steps = make([]step, len(f.scales)/2)
	remaining, width, slowest := 0.0, 0.0, scales[0].Pace
	for j, scale := range slices.Backward(f.scales) {
		s, lane := &f.steps[j/2], j%2
		if width > scale.Rho2*scale.Spread*(1+1e-9) {
			slowest = math.Inf(-1)
		}
		if lane == 1 {
			s.remaining, s.slack, s.far = remaining, (scale.Pace-slowest)/scale.Rho2, math.Log(remaining/floor)
		}
		s.weight[lane], s.inverse[lane], s.lag[lane], s.spread[lane] = scale.Weight, 1/scale.Rho2, 1-scale.Pace, scale.Spread
		s.stiffness[lane] = scale.Pace / scale.Spread
		remaining, width = remaining+scale.Weight, scale.Rho2*scale.Spread
	}
	return f
}

// isLast reports whether the smaller scales add nothing either, given that this step adds next to nothing. Their
// damping is no larger, but they travel less far and one may yet pass through the lag. The exponent is convex in
// the pace, so its slope eᵀB⁻¹·uλ bounds how far it can fall.
func (s *step) isLast(damping, slope, floor float64) bool {
	return !(damping*s.remaining > floor) || s.slack*(math.Abs(slope)-slope) < 1 // Inf·0 is NaN, and so false
}

// The loops find exp(q) as the 32nd power of a Taylor polynomial in q/32, which needs no table and no
// branch, and puts exp(−q) within 2e-13. A call would cost more than the arithmetic, so it comes in
// parts that are small enough to be inlined.

type pair = lanes.Pair

func load(p *[2]float64) pair { return lanes.Load(p) }
func both(x float64) pair     { return lanes.Both(x) }

func line(a, b float64, x pair) pair { return both(a).Add(x.Mul(both(b))) }

func fourth(x pair) pair {
	x = x.Mul(x)
	return x.Mul(x)
}

// Add implements [Form].
func (f *Scales) Add(from Point, to []Point, out []float64) {
	for j := range to {
		p := &to[j]
		ex, ey, ez, u := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		out[j] += f.variance * f.correlation(&leg{e: Point{ex, ey, ez, u}, travel: [3]float64{-u * f.rows[0].T, -u * f.rows[1].T, -u * f.rows[2].T}})
	}
}

// correlation sums over the sizes. Its loop calls no function, which lets the numbers stay in registers.
// Shear may part large patterns and leave small ones alike, so it never counts toward ending the sum.
func (f *Scales) correlation(l *leg) float64 {
	ex, ey, ez, u, shear := l.e.X, l.e.Y, l.e.Z, l.e.T, l.shear
	if ex == 0 && ey == 0 && ez == 0 && u == 0 && shear == 0 {
		return 1
	}
	if f.exact {
		return f.exactly(l)
	}
	steps, floor, solid, one := f.steps, f.floor, f.dim == 3, both(1)
	dx, dy, dz := both(l.travel[0]), both(l.travel[1]), both(l.travel[2])
	sx, sy, sz, sum := both(u*u*f.spread[0]), both(u*u*f.spread[1]), both(u*u*f.spread[2]), both(0)
	for i := range steps {
		s := &steps[i]
		lag, spread := load(&s.lag), load(&s.spread)
		x, y, bx, by := both(ex).Add(lag.Mul(dx)), both(ey).Add(lag.Mul(dy)), one.Add(spread.Mul(sx)), one.Add(spread.Mul(sy))
		inverse := one.Div(bx.Mul(by))
		vx, vy, vz := x.Mul(by).Mul(inverse), y.Mul(bx).Mul(inverse), both(0) // B⁻¹e
		q := x.Mul(vx).Add(y.Mul(vy))
		if solid {
			z, iz := both(ez).Add(lag.Mul(dz)), one.Div(one.Add(spread.Mul(sz)))
			vz, inverse = z.Mul(iz), inverse.Mul(iz)
			q = q.Add(z.Mul(vz))
		}
		far := true
		if shear != 0 {
			far = q.GetElem(1)*s.inverse[1] > s.far
			q = q.Add(both(shear).Mul(load(&s.stiffness)).Mul(one.Sub(lag)))
		}
		r := q.Mul(load(&s.inverse).Mul(both(1.0 / 32)))
		r2 := r.Mul(r)
		high := line(1.0/24, 1.0/120, r).Add(r2.Mul(line(1.0/720, 1.0/5040, r).Add(r2.Mul(both(1.0 / 40320)))))
		growth := fourth(fourth(one.Add(r).Add(r2.Mul(line(1.0/2, 1.0/6, r))).Add(r2.Mul(r2).Mul(high))))
		damping := inverse.Sqrt()
		k := damping.Div(growth.Mul(growth))
		sum = sum.Add(k.Mul(load(&s.weight)))
		if !(k.GetElem(1)*s.remaining > floor) && far && s.isLast(damping.GetElem(1), vx.Mul(dx).Add(vy.Mul(dy)).Add(vz.Mul(dz)).GetElem(1), floor) {
			break
		}
	}
	return total(sum)
}

// exactly returns the correlation by the exponential function itself.
func (f *Scales) exactly(l *leg) (sum float64) {
	e, u := [3]float64{l.e.X, l.e.Y, l.e.Z}, l.e.T
	for j, s := range f.scales {
		q, slope, determinant := 0.0, 0.0, 1.0
		for k, travel := range l.travel {
			x, b := e[k]+(1-s.Pace)*travel, 1+s.Spread*u*u*f.spread[k]
			q, slope, determinant = q+x*x/b, slope+x/b*travel, determinant*b
		}
		damping, step := 1/math.Sqrt(determinant), &f.steps[j/2]
		k, share := damping*math.Exp(-q/s.Rho2), s.Weight
		if l.shear != 0 {
			share *= math.Exp(-l.shear * s.Pace * s.Pace / s.Spread / s.Rho2)
		}
		if sum += share * k; j%2 == 1 && !(k*step.remaining > f.floor) && step.isLast(damping, slope, f.floor) {
			break
		}
	}
	return sum
}

func total(x pair) float64 { return x.GetElem(0) + x.GetElem(1) }

// Pull implements [Form].
func (f *Scales) Pull(from Point, to []Point, weight []float64) {
	for j := range to {
		e := from.Sub(to[j])
		f.pull(&leg{e: e, travel: [3]float64{-e.T * f.rows[0].T, -e.T * f.rows[1].T, -e.T * f.rows[2].T}}, weight[j])
	}
}

// pull accumulates the derivatives of one entry, and returns those by its own velocity and its shear.
func (f *Scales) pull(l *leg, weight float64) (byVelocity [3]float64, byShear float64) {
	e, shear := l.e, l.shear
	if weight == 0 || e == (Point{}) && shear == 0 {
		f.sums.variance += weight
		return byVelocity, 0
	}
	u, pull, one, half := e.T, both(weight*f.variance), both(1), both(0.5)
	dx, dy, dz := both(l.travel[0]), both(l.travel[1]), both(l.travel[2])
	sx, sy, sz := both(u*u*f.spread[0]), both(u*u*f.spread[1]), both(u*u*f.spread[2])
	var value, stretch, px, py, pz, xx, yy, zz, xy, xz, yz pair // the last six are by Λ, over u²
	var axx, ayy, azz, axy, axz, ayz pair                       // by A
	for i := range f.steps {
		s := &f.steps[i]
		lag, spread, inverse := load(&s.lag), load(&s.spread), load(&s.inverse)
		x, y, z := both(e.X).Add(lag.Mul(dx)), both(e.Y).Add(lag.Mul(dy)), both(e.Z).Add(lag.Mul(dz))
		ix, iy, iz := one.Div(one.Add(spread.Mul(sx))), one.Div(one.Add(spread.Mul(sy))), one.Div(one.Add(spread.Mul(sz)))
		vx, vy, vz := x.Mul(ix), y.Mul(iy), z.Mul(iz) // B⁻¹e
		q := x.Mul(vx).Add(y.Mul(vy)).Add(z.Mul(vz)).Mul(inverse)
		far := true
		if shear != 0 {
			far = q.GetElem(1) > s.far
			q = q.Add(both(shear).Mul(load(&s.stiffness)).Mul(one.Sub(lag)).Mul(inverse))
		}
		r := q.Mul(both(1.0 / 32))
		r2 := r.Mul(r)
		high := line(1.0/24, 1.0/120, r).Add(r2.Mul(line(1.0/720, 1.0/5040, r).Add(r2.Mul(both(1.0 / 40320)))))
		growth := fourth(fourth(one.Add(r).Add(r2.Mul(line(1.0/2, 1.0/6, r))).Add(r2.Mul(r2).Mul(high))))
		damping := ix.Mul(iy).Mul(iz).Sqrt()
		k := damping.Div(growth.Mul(growth))
		small := far && !(k.GetElem(1)*s.remaining > f.floor)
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
		if shear != 0 {
			stiff := slope.Mul(load(&s.stiffness))
			byShear -= total(stiff.Mul(pace))
			stiff = stiff.Mul(both(shear))
			load(&s.byPace).Sub(stiff).StoreArray(&s.byPace)
			load(&s.byLogSpread).Add(stiff.Mul(pace)).StoreArray(&s.byLogSpread)
		}
		if f.stretched {
			axx, ayy, azz = axx.Add(bxx).Add(halved), ayy.Add(byy).Add(halved), azz.Add(bzz).Add(halved)
			axy, axz, ayz = axy.Add(bxy), axz.Add(bxz), ayz.Add(byz)
		}
		if small && s.isLast(damping.GetElem(1), vx.Mul(dx).Add(vy.Mul(dy)).Add(vz.Mul(dz)).GetElem(1), f.floor) {
			break
		}
	}
	sums := &f.sums
	sums.variance, sums.stretch = sums.variance+weight*total(value), sums.stretch-2*total(stretch)
	for k, p := range [3]float64{total(px), total(py), total(pz)} {
		byVelocity[k] = 2 * e.T * p
		sums.drift[k] -= byVelocity[k]
	}
	byA := symmetric{total(axx), total(ayy), total(azz), total(axy), total(axz), total(ayz)}
	for k, b := range (symmetric{total(xx), total(yy), total(zz), total(xy), total(xz), total(yz)}) {
		sums.spread[k], sums.anisotropy[k] = sums.spread[k]+e.T*e.T*b, sums.anisotropy[k]+byA[k]
	}
	return byVelocity, byShear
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
