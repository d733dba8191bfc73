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

	// These bound what the smaller scales can add: see [step.isLast].
	remaining float64 // their weight
	slack     float64 // how much more they can lag, over this step's last ρ²; +Inf if they can be wider too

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
			s.remaining, s.slack = remaining, (scale.Pace-slowest)/scale.Rho2
		}
		s.weight[lane], s.inverse[lane], s.lag[lane], s.spread[lane] = scale.Weight, 1/scale.Rho2, 1-scale.Pace, scale.Spread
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

// Add implements [Form]. Its loop over the steps calls no function, which lets the numbers stay in registers.
func (f *Scales) Add(from Point, to []Point, out []float64) {
	steps, floor, solid, one := f.steps, f.floor, f.dim == 3, both(1)
	for j := range to {
		p := &to[j]
		ex, ey, ez, u := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		if ex == 0 && ey == 0 && ez == 0 && u == 0 {
			out[j] += f.variance
			continue
		}
		if f.exact {
			out[j] += f.variance * f.exactly([3]float64{ex, ey, ez}, u)
			continue
		}
		dx, dy, dz := both(-u*f.rows[0].T), both(-u*f.rows[1].T), both(-u*f.rows[2].T) // u·λ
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
			r := q.Mul(load(&s.inverse).Mul(both(1.0 / 32)))
			r2 := r.Mul(r)
			high := line(1.0/24, 1.0/120, r).Add(r2.Mul(line(1.0/720, 1.0/5040, r).Add(r2.Mul(both(1.0 / 40320)))))
			growth := fourth(fourth(one.Add(r).Add(r2.Mul(line(1.0/2, 1.0/6, r))).Add(r2.Mul(r2).Mul(high))))
			damping := inverse.Sqrt()
			k := damping.Div(growth.Mul(growth))
			sum = sum.Add(k.Mul(load(&s.weight)))
			if !(k.GetElem(1)*s.remaining > floor) && s.isLast(damping.GetElem(1), vx.Mul(dx).Add(vy.Mul(dy)).Add(vz.Mul(dz)).GetElem(1), floor) {
				break
			}
		}
		out[j] += f.variance * total(sum)
	}
}

// exactly returns the correlation by the exponential function itself.
func (f *Scales) exactly(e [3]float64, u float64) (sum float64) {
	for j, s := range f.scales {
		q, slope, determinant := 0.0, 0.0, 1.0
		for k, row := range f.rows {
			x, b := e[k]-(1-s.Pace)*u*row.T, 1+s.Spread*u*u*f.spread[k]
			q, slope, determinant = q+x*x/b, slope-x/b*u*row.T, determinant*b
		}
		damping, step := 1/math.Sqrt(determinant), &f.steps[j/2]
		k := damping * math.Exp(-q/s.Rho2)
		if sum += s.Weight * k; j%2 == 1 && !(k*step.remaining > f.floor) && step.isLast(damping, slope, f.floor) {
			break
		}
	}
	return sum
}

func total(x pair) float64 { return x.GetElem(0) + x.GetElem(1) }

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
	u, pull, one, half := e.T, both(weight*f.variance), both(1), both(0.5)
	dx, dy, dz := both(-u*f.rows[0].T), both(-u*f.rows[1].T), both(-u*f.rows[2].T)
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
		r := q.Mul(both(1.0 / 32))
		r2 := r.Mul(r)
		high := line(1.0/24, 1.0/120, r).Add(r2.Mul(line(1.0/720, 1.0/5040, r).Add(r2.Mul(both(1.0 / 40320)))))
		growth := fourth(fourth(one.Add(r).Add(r2.Mul(line(1.0/2, 1.0/6, r))).Add(r2.Mul(r2).Mul(high))))
		damping := ix.Mul(iy).Mul(iz).Sqrt()
		k := damping.Div(growth.Mul(growth))
		small := !(k.GetElem(1)*s.remaining > f.floor)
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
		if small && s.isLast(damping.GetElem(1), vx.Mul(dx).Add(vy.Mul(dy)).Add(vz.Mul(dz)).GetElem(1), f.floor) {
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
