package form

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// Carried is σ²·E φ(|h − Vu|²/range²), where the covariance Σ of the Gaussian velocity V
// does not depend on the scale ρ². Each atom of the law of ρ² is then a Lagrangian
// Gaussian with Λ = 2Σ/ρ², and the form is their sum.
type Carried struct {
	Frame
	variance float64
	atoms    []carriedAtom // largest ρ² first
	exp      *radial.Table
	floor    float64

	sums          pulled
	first, second float64
}

type carriedAtom struct {
	rho2, weight float64
	score        [radial.Shapes]float64
	remaining    float64 // the weight of this atom and all smaller ones
}

// NewCarried returns the form for a frame whose spread is Σ, and a law in units of range².
func NewCarried(frame Frame, variance float64, atoms []radial.Atom, mode Mode) *Carried {
	f := &Carried{Frame: frame, variance: variance, atoms: make([]carriedAtom, len(atoms))}
	f.exp, f.floor = radial.NewTable(radial.Point(1), 0), 1e-13
	if mode == Exact {
		f.exp, f.floor = radial.Exact(func(q float64) float64 { return math.Exp(-q) }), 0
	}
	remaining := 0.0
	for j, a := range atoms {
		remaining += a.Weight
		f.atoms[len(atoms)-1-j] = carriedAtom{math.Exp2(max(-1000, min(a.Log2, 1000))), a.Weight, a.Score, remaining}
	}
	return f
}

// Add implements [Form].
func (f *Carried) Add(from Point, to []Point, out []float64) {
	for j := range to {
		out[j] += f.variance * f.mix(from.Sub(to[j]), 0)
	}
}

// Pull implements [Form].
func (f *Carried) Pull(from Point, to []Point, weight []float64) {
	for j := range to {
		f.sums.variance += weight[j] * f.mix(from.Sub(to[j]), weight[j]*f.variance)
	}
}

// mix returns the correlation at a lag, and accumulates its derivatives times pull.
func (f *Carried) mix(e Point, pull float64) (sum float64) {
	scale := 2 * e.T * e.T / (f.length * f.length)
	sx, sy, sz := scale*f.spread[0], scale*f.spread[1], scale*f.spread[2]
	s := &f.sums
	for _, a := range f.atoms {
		ix, iy, iz := 1/(a.rho2+sx), 1/(a.rho2+sy), 1/(a.rho2+sz)
		vx, vy, vz := e.X*ix, e.Y*iy, e.Z*iz
		k := math.Sqrt((a.rho2*ix)*(a.rho2*iy)*(a.rho2*iz)) * f.exp.At(e.X*vx+e.Y*vy+e.Z*vz)
		if !(k*a.remaining > f.floor) { // k only falls as ρ² does
			break
		}
		k *= a.weight
		sum += k
		if pull == 0 {
			continue
		}
		k *= pull
		f.first, f.second = f.first+k*a.score[0], f.second+k*a.score[1]
		xx, yy, zz := vx*vx-ix/2, vy*vy-iy/2, vz*vz-iz/2
		s.stretch += 2 * k * (sx*xx + sy*yy + sz*zz - e.X*vx - e.Y*vy - e.Z*vz)
		s.drift[0] -= 2 * k * e.T * vx
		s.drift[1] -= 2 * k * e.T * vy
		s.drift[2] -= 2 * k * e.T * vz
		if by := &s.anisotropy; f.stretched {
			by[0], by[1], by[2] = by[0]+k*sx*ix/2, by[1]+k*sy*iy/2, by[2]+k*sz*iz/2
			s.addAnisotropy(k*a.rho2, vx, vy, vz)
		}
		k *= scale
		s.spread[0] += k * xx
		s.spread[1] += k * yy
		s.spread[2] += k * zz
		s.spread[3] += k * vx * vy
		s.spread[4] += k * vx * vz
		s.spread[5] += k * vy * vz
	}
	return sum
}

// Drain implements [Form].
func (f *Carried) Drain() Partials {
	d := f.drain(&f.sums, f.first, f.second)
	f.first, f.second = 0, 0
	return d
}
