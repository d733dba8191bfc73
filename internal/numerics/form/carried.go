package form

import (
	"math"
	"slices"
)

// Parcels are points that each have a velocity of their own, in a form's coordinates.
type Parcels struct {
	At    []Point
	Shift []Point // each one's velocity less the form's, with no time
	By    []Point // the derivative by each shift, as it is accumulated
	// ByShear accumulates the derivative by the logarithm of a factor on every shear.
	ByShear float64
}

// Carrier is a Lagrangian form that can let its velocity vary. Between velocities λ₁ and λ₂ it moves at their
// mean, and adds the shear (λ₁ − λ₂)ᵀΛ⁻¹(λ₁ − λ₂)/4 to the squared distance. By Theorem 1 that is a valid
// covariance whatever the velocities are. Where Λ is singular, it is the limit from invertible ones.
type Carrier interface {
	Form
	// AddCarried adds the covariance of parcel i with parcel first + j to out[j], for all the parcels from first on.
	AddCarried(p *Parcels, i, first int, out []float64)
	// PullCarried is [Form.Pull] for the same entries. It also adds to p.By.
	PullCarried(p *Parcels, i, first int, weight []float64)
	// Unembed turns a derivative by a shift into that by the velocity on the data's axes.
	Unembed(by Point) Point
}

// Unembed implements [Carrier].
func (f *Frame) Unembed(by Point) Point {
	a, b, c := &f.rows[0], &f.rows[1], &f.rows[2]
	return Point{X: a.X*by.X + b.X*by.Y + c.X*by.Z, Y: a.Y*by.X + b.Y*by.Y + c.Y*by.Z, Z: a.Z*by.X + b.Z*by.Y + c.Z*by.Z}
}

// leg is the lag between two points, in a frame that moves at their mean velocity λ.
type leg struct {
	e      Point      // h − uλ, and u
	travel [3]float64 // uλ
	shear  float64
	slip   [3]float64 // Λ⁻¹(λ₁ − λ₂)/4
}

// between sets the leg from parcel j to parcel i.
func (f *Frame) between(l *leg, p *Parcels, i, j int) {
	from, to, a, b := &p.At[i], &p.At[j], &p.Shift[i], &p.Shift[j]
	u := from.T - to.T
	x, y, z := u/2*(a.X+b.X), u/2*(a.Y+b.Y), u/2*(a.Z+b.Z)
	l.e.X, l.e.Y, l.e.Z, l.e.T = from.X-to.X-x, from.Y-to.Y-y, from.Z-to.Z-z, u
	l.travel[0], l.travel[1], l.travel[2] = x-u*f.rows[0].T, y-u*f.rows[1].T, z-u*f.rows[2].T
	x, y, z = a.X-b.X, a.Y-b.Y, a.Z-b.Z
	l.slip[0], l.slip[1], l.slip[2] = x*f.stiffness[0], y*f.stiffness[1], z*f.stiffness[2]
	if l.shear = x*l.slip[0] + y*l.slip[1] + z*l.slip[2]; l.shear > 1e150 { // so that no product overflows
		l.shear = 1e150
	}
}

// AddCarried implements [Carrier].
func (f *Scales) AddCarried(p *Parcels, i, first int, out []float64) {
	var l leg
	for j := first; j < len(p.At); j++ {
		f.between(&l, p, i, j)
		out[j-first] += f.variance * f.correlation(&l)
	}
}

// PullCarried implements [Carrier].
func (f *Scales) PullCarried(p *Parcels, i, first int, weight []float64) {
	var l leg
	for j := first; j < len(p.At); j++ {
		f.between(&l, p, i, j)
		byVelocity, byShear := f.pull(&l, weight[j-first])
		mean, slip := Point{X: byVelocity[0] / 2, Y: byVelocity[1] / 2, Z: byVelocity[2] / 2}, Point{X: l.slip[0], Y: l.slip[1], Z: l.slip[2]}
		f.sums.subSpread(4*byShear, slip.X, slip.Y, slip.Z)
		slip, p.ByShear = slip.Times(2*byShear), p.ByShear+byShear*l.shear
		p.By[i] = p.By[i].Add(mean).Add(slip)
		p.By[j] = p.By[j].Add(mean).Sub(slip)
	}
}

// passage is what a Lagrangian form needs of two parcels: with B⁻¹ diagonal and e = h − uλ, the vector v = B⁻¹e.
type passage struct{ u, q, shear, damping, vx, vy, vz, ix, iy, iz, slipX, slipY, slipZ float64 }

// passages returns those from each parcel after first to parcel i. It does not call [Frame.between],
// since in WebAssembly a call costs as much as the arithmetic.
func (f *Lagrangian) passages(p *Parcels, i, first int) []passage {
	at, shifts, from, a := p.At[first:], p.Shift[first:], p.At[i], p.Shift[i]
	f.row = slices.Grow(f.row[:0], len(at))[:len(at)]
	row, lx, ly, lz := f.row, f.spread[0], f.spread[1], f.spread[2]
	for j := range at {
		to, b, w := &at[j], &shifts[j], &row[j]
		u := from.T - to.T
		x, y, z := from.X-to.X-u/2*(a.X+b.X), from.Y-to.Y-u/2*(a.Y+b.Y), from.Z-to.Z-u/2*(a.Z+b.Z)
		dx, dy, dz := a.X-b.X, a.Y-b.Y, a.Z-b.Z
		bx, by, bz := 1+u*u*lx, 1+u*u*ly, 1+u*u*lz
		inverse := 1 / (bx * by * bz)
		if w.u, w.damping = u, math.Sqrt(inverse); inverse == 0 {
			*w = passage{}
			continue
		}
		w.ix, w.iy, w.iz = by*bz*inverse, bx*bz*inverse, bx*by*inverse
		w.vx, w.vy, w.vz = x*w.ix, y*w.iy, z*w.iz
		w.slipX, w.slipY, w.slipZ = dx*f.stiffness[0], dy*f.stiffness[1], dz*f.stiffness[2]
		w.shear = dx*w.slipX + dy*w.slipY + dz*w.slipZ
		w.q = x*w.vx + y*w.vy + z*w.vz + w.shear
	}
	return row
}

// AddCarried implements [Carrier].
func (f *Lagrangian) AddCarried(p *Parcels, i, first int, out []float64) {
	at, from, a, table, power := p.At[first:], p.At[i], p.Shift[i], f.Table, f.power()
	shifts, out := p.Shift[first:][:len(at)], out[:len(at)]
	for j := range at {
		to, b := &at[j], &shifts[j]
		x, y, z, dx, dy, dz := from.X-to.X, from.Y-to.Y, from.Z-to.Z, a.X-b.X, a.Y-b.Y, a.Z-b.Z
		q, scale := dx*dx*f.stiffness[0]+dy*dy*f.stiffness[1]+dz*dz*f.stiffness[2], f.Variance
		if u := from.T - to.T; u == 0 {
			q += x*x + y*y + z*z
		} else {
			x, y, z = x-u/2*(a.X+b.X), y-u/2*(a.Y+b.Y), z-u/2*(a.Z+b.Z)
			bx, by, bz := 1+u*u*f.spread[0], 1+u*u*f.spread[1], 1+u*u*f.spread[2]
			inverse := 1 / (bx * by * bz)
			if q += ((x*x*by+y*y*bx)*bz + z*z*bx*by) * inverse; power == 1 {
				scale *= math.Sqrt(inverse)
			} else {
				scale *= math.Exp(power / 2 * math.Log(inverse))
			}
		}
		if piece, at := table.Find(q); piece != nil {
			out[j] += scale * piece.At(at)
		} else if q < math.Inf(1) {
			out[j] += scale * table.At(q)
		}
	}
}

// PullCarried implements [Carrier]. The derivatives are those of [Lagrangian.Pull], with the shear's added.
func (f *Lagrangian) PullCarried(p *Parcels, i, first int, weight []float64) {
	s, power, row := &f.sums, f.power(), f.passages(p, i, first)
	jets := f.Table.Row(len(row))
	for j := range row {
		jets[j].Value = row[j].q
	}
	f.Table.Jets(jets)
	own, by := &p.By[i], p.By[first:]
	for j := range row {
		r, jet, w := &row[j], &jets[j], weight[j]*row[j].damping
		if w == 0 || jet.Value == 0 {
			continue
		}
		if f.Decay != 0 {
			log := math.Log(r.damping)
			w = weight[j] * math.Exp(power*log)
			f.decay += w * jet.Value * log
		}
		s.variance, f.first, f.second = s.variance+w*jet.Value, f.first+w*jet.First, f.second+w*jet.Second
		slope, half := w*f.Variance*jet.Slope, w*f.Variance*jet.Value*power/2
		s.stretch, p.ByShear = s.stretch+2*slope*r.q, p.ByShear+slope*r.shear
		x, y, z := slope*r.u*r.vx, slope*r.u*r.vy, slope*r.u*r.vz
		s.drift[0], s.drift[1], s.drift[2] = s.drift[0]+2*x, s.drift[1]+2*y, s.drift[2]+2*z
		dx, dy, dz := 2*slope*r.slipX, 2*slope*r.slipY, 2*slope*r.slipZ
		own.X, own.Y, own.Z = own.X-x+dx, own.Y-y+dy, own.Z-z+dz
		other := &by[j]
		other.X, other.Y, other.Z = other.X-x-dx, other.Y-y-dy, other.Z-z-dz
		if a := &s.anisotropy; f.stretched {
			a[0], a[1], a[2] = a[0]+half*(1-r.ix), a[1]+half*(1-r.iy), a[2]+half*(1-r.iz)
			s.addAnisotropy(-slope, r.vx, r.vy, r.vz)
		}
		half, x, y, z = half*r.u*r.u, x*r.u, y*r.u, z*r.u
		s.spread[0] -= half*r.ix + x*r.vx + 2*dx*r.slipX
		s.spread[1] -= half*r.iy + y*r.vy + 2*dy*r.slipY
		s.spread[2] -= half*r.iz + z*r.vz + 2*dz*r.slipZ
		s.spread[3] -= x*r.vy + 2*dx*r.slipY
		s.spread[4] -= x*r.vz + 2*dx*r.slipZ
		s.spread[5] -= y*r.vz + 2*dy*r.slipZ
	}
}
