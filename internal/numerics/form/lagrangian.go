package form

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// Lagrangian is σ²·|B|^(−a/2d)·φ(eᵀB⁻¹e), with B = I + u²Λ diagonal in the frame.
type Lagrangian struct {
	Frame
	Variance float64
	Decay    float64 // a, or 0 for a family that fixes a = d
	Table    *radial.Table

	sums          pulled
	decay         float64
	first, second float64
	inverses      [][3]float64 // the diagonal of B⁻¹ along a row
	row           []passage
}

// power is a/d.
func (f *Lagrangian) power() float64 { return max(1, f.Decay/float64(f.dim)) }

// Add implements [Form].
func (f *Lagrangian) Add(from Point, to []Point, out []float64) {
	table, variance, power := f.Table, f.Variance, f.power()
	lx, ly, lz := f.spread[0], f.spread[1], f.spread[2]
	out = out[:len(to)]
	for j := range to {
		p := &to[j]
		x, y, z, u := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		u *= u
		bx, by, bz := 1+u*lx, 1+u*ly, 1+u*lz
		inverse := 1 / (bx * by * bz)
		q := ((x*x*by+y*y*bx)*bz + z*z*bx*by) * inverse
		damping := math.Sqrt(inverse)
		if power != 1 {
			damping = math.Exp(power * math.Log(damping))
		}
		if piece, at := table.Find(q); piece != nil {
			out[j] += variance * damping * piece.At(at)
		} else if damping > 0 {
			out[j] += variance * damping * table.At(q)
		}
	}
}

// Pull implements [Form].
func (f *Lagrangian) Pull(from Point, to []Point, weight []float64) {
	s, power := &f.sums, f.power()
	jets := f.Table.Row(len(to))
	f.inverses = slices.Grow(f.inverses[:0], len(to))[:len(to)]
	for j := range to {
		p := &to[j]
		x, y, z, u := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		ix, iy, iz := 1/(1+u*u*f.spread[0]), 1/(1+u*u*f.spread[1]), 1/(1+u*u*f.spread[2])
		inverse := &f.inverses[j]
		jets[j].Value, inverse[0], inverse[1], inverse[2] = x*x*ix+y*y*iy+z*z*iz, ix, iy, iz
	}
	f.Table.Jets(jets)
	for j := range to {
		p, inverse, jet := &to[j], &f.inverses[j], &jets[j]
		e := Point{from.X - p.X, from.Y - p.Y, from.Z - p.Z, from.T - p.T}
		u2, ix, iy, iz := e.T*e.T, inverse[0], inverse[1], inverse[2]
		vx, vy, vz := e.X*ix, e.Y*iy, e.Z*iz
		q := e.X*vx + e.Y*vy + e.Z*vz
		value, slope, first, second := jet.Value, jet.Slope, jet.First, jet.Second

		damping := math.Sqrt(ix * iy * iz)
		if f.Decay != 0 && damping > 0 {
			log := math.Log(damping)
			damping = math.Exp(power * log)
			f.decay += weight[j] * damping * value * log
		}
		w := weight[j] * damping
		s.variance += w * value
		f.first += w * first
		f.second += w * second

		w *= f.Variance
		slope *= w
		s.stretch += 2 * slope * q
		along := 2 * slope * e.T
		s.drift[0] += along * vx
		s.drift[1] += along * vy
		s.drift[2] += along * vz

		if f.stretched { // ∂K/∂A = a/2d·K·(I − B⁻¹) − ∂K/∂q·vvᵀ
			half, a := value*w*power/2, &s.anisotropy
			a[0], a[1], a[2] = a[0]+half*(1-ix), a[1]+half*(1-iy), a[2]+half*(1-iz)
			s.addAnisotropy(-slope, vx, vy, vz)
		}

		// ∂K/∂Λ = −u²·(a/2d·K·B⁻¹ + ∂K/∂q·vvᵀ), with v = B⁻¹e.
		slope *= u2
		value *= w * u2 * power / 2
		s.spread[0] -= value*ix + slope*vx*vx
		s.spread[1] -= value*iy + slope*vy*vy
		s.spread[2] -= value*iz + slope*vz*vz
		s.spread[3] -= slope * vx * vy
		s.spread[4] -= slope * vx * vz
		s.spread[5] -= slope * vy * vz
	}
}

// Drain implements [Form].
func (f *Lagrangian) Drain() Partials {
	d := f.drain(&f.sums, f.Variance*f.first, f.Variance*f.second)
	d.Decay = f.Variance * f.decay / float64(f.dim)
	f.decay, f.first, f.second = 0, 0, 0
	return d
}
