package node

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/radial"
	"github.com/driftfield/driftfield/special"
)

// Field gives the values of a parameter at a place and a time.
type Field = func(s []float64, t float64) []float64

// Varying returns L-Matérn, or L-CH if there is a tail among the parameters, in the form that
// kernels.Nonstationary describes. A role for which there is a field takes its values from that,
// and has the derivative 0. Steady fields are read at t = 0.
func Varying(params []param.Param, field func(param.Role) Field, dim int, steady bool) Node {
	v := varying{params: params, dim: dim, steady: steady}
	for _, p := range params {
		v.fields, v.isCH = append(v.fields, field(p.Role)), v.isCH || p.Role == param.Tail
	}
	if steady {
		return Steady{v}
	}
	return v
}

type varying struct {
	params       []param.Param
	fields       []Field // one for each parameter, or nil
	dim          int
	steady, isCH bool
}

func (v varying) Params() []param.Param { return v.params }

func (v varying) Bind(theta []float64, _ form.Mode) Kernel {
	k := &varyingKernel{varying: v, theta: theta, pulled: make([]float64, len(theta))}
	for _, p := range v.params {
		if p.Role == param.Spread {
			k.spread, k.axes = form.Eigen(p.In(theta), v.dim)
		}
	}
	return k
}

type varyingKernel struct {
	varying
	theta, pulled []float64
	spread        [3]float64 // eigenvalues
	axes          [3][3]float64
	locals        []local
}

// local holds the parameters at one point.
type local struct {
	place, velocity [3]float64
	time, sd        float64
	nu, alpha, phi  float64
	logMass         float64 // of the law of ρ², before it is normalised
}

func (k *varyingKernel) Locate(points []form.Point) error {
	k.locals = slices.Grow(k.locals[:0], len(points))[:len(points)]
	for row, point := range points {
		l := &k.locals[row]
		if l.place, l.time = [3]float64{point.X, point.Y, point.Z}, point.T; k.steady {
			point.T = 0
		}
		for i, p := range k.params {
			values := p.In(k.theta)
			if k.fields[i] != nil {
				values = k.fields[i](point.Space(k.dim), point.T)
				if err := p.Check(values, k.dim); err != nil {
					return AtPoint(row, err)
				}
			}
			switch p.Role {
			case param.Variance:
				l.sd = math.Sqrt(values[0])
			case param.Range:
				l.phi = values[0]
			case param.Smoothness:
				l.nu = values[0]
			case param.Tail:
				l.alpha = values[0]
			case param.Velocity:
				copy(l.velocity[:], values)
			}
		}
		l.logMass = k.logMass(l.nu, l.alpha, l.phi)
	}
	return nil
}

// logMass returns log Beta(ν, α) for CH, and log Γ(ν)·φ^(2ν) for Matérn.
func (k *varyingKernel) logMass(nu, alpha, phi float64) float64 {
	if k.isCH {
		return mathext.Lbeta(nu, alpha)
	}
	logGamma, _ := math.Lgamma(nu)
	return logGamma + 2*nu*math.Log(phi)
}

// pair is the covariance of two points as scale·φ(q), for the radial function φ of their mean parameters.
type pair struct {
	scale, q, u     float64
	nu, alpha, phi  float64
	lag, shear, inv [3]float64 // B⁻¹e, Λ⁻¹(λ₁ − λ₂) and the diagonal of B⁻¹, on the spread's axes
}

func (k *varyingKernel) between(a, b *local) pair {
	p := pair{u: a.time - b.time, nu: (a.nu + b.nu) / 2, alpha: (a.alpha + b.alpha) / 2, phi: a.phi}
	r2, determinant := 0.0, 1.0
	for c, axis := range k.axes[:k.dim] {
		var lag, shear float64
		for i, part := range axis {
			lag += part * (a.place[i] - b.place[i] - p.u*(a.velocity[i]+b.velocity[i])/2)
			shear += part * (a.velocity[i] - b.velocity[i])
		}
		widening := 1 + p.u*p.u*max(k.spread[c], 0)
		if p.lag[c], p.inv[c] = lag/widening, 1/widening; shear != 0 {
			p.shear[c] = shear / k.spread[c]
		}
		r2, determinant = r2+lag*lag/widening+shear*p.shear[c]/4, determinant*widening
	}
	if a.phi != b.phi {
		p.phi = math.Sqrt2 / math.Hypot(1/a.phi, 1/b.phi)
	}
	// The overlap of the two laws of ρ², which only rounding can lift above 1.
	overlap := math.Exp(min(0, k.logMass(p.nu, p.alpha, p.phi)-(a.logMass+b.logMass)/2))
	p.scale, p.q = a.sd*b.sd*overlap/math.Sqrt(determinant), r2/p.phi/p.phi
	return p
}

// each visits the entries that Block and Pull cover.
func (k *varyingKernel) each(rows, cols []int32, m *linalg.Matrix, visit func(a, b *local, entry *float64)) {
	for i, row := range rows {
		first, others := 0, cols
		if cols == nil {
			first, others = i, rows
		}
		for j := first; j < len(others); j++ {
			visit(&k.locals[row], &k.locals[others[j]], &m.Data[i*m.Stride+j])
		}
	}
}

func (k *varyingKernel) Diag(rows []int32, out []float64) {
	for i, row := range rows {
		out[i] += k.locals[row].sd * k.locals[row].sd
	}
}

func (k *varyingKernel) Block(rows, cols []int32, out *linalg.Matrix) {
	k.each(rows, cols, out, func(a, b *local, entry *float64) {
		if p := k.between(a, b); k.isCH {
			*entry += p.scale * special.CH(math.Sqrt(p.q), p.nu, p.alpha)
		} else {
			*entry += p.scale * special.Matern(math.Sqrt(p.q), p.nu)
		}
	})
}

func (k *varyingKernel) Pull(rows, cols []int32, weight *linalg.Matrix) {
	k.each(rows, cols, weight, func(a, b *local, w *float64) {
		p := k.between(a, b)
		// The derivative of the overlap's logarithm by a shape that the two points share.
		law, overlap := radial.Gamma(p.nu, 0.25), math.Log(p.phi*p.phi/(a.phi*b.phi))
		if k.isCH {
			law = radial.BetaPrime(p.nu, p.alpha, 1)
			overlap = (mathext.Digamma(a.nu+a.alpha)+mathext.Digamma(b.nu+b.alpha))/2 - mathext.Digamma(p.nu+p.alpha)
		}
		value, slope, byNu, byAlpha := radial.NewTable(law.Atoms(), radial.Shapes).Jet(p.q)
		byR2 := slope / (p.phi * p.phi)
		for i, parameter := range k.params {
			gradient := parameter.In(k.pulled)
			for entry := 0; k.fields[i] == nil && entry < len(gradient); entry++ {
				var partial float64
				switch row, col := entry/k.dim, entry%k.dim; parameter.Role {
				case param.Variance:
					partial = value / (a.sd * b.sd)
				case param.Range:
					partial = -2 * slope * p.q / p.phi
				case param.Smoothness:
					partial = byNu + value*overlap
				case param.Tail:
					partial = byAlpha + value*overlap
				case param.Velocity:
					partial = -2 * p.u * byR2 * k.unturn(p.lag, col)
				case param.Spread:
					inverse := k.unturn([3]float64{p.inv[0] * k.axes[0][row], p.inv[1] * k.axes[1][row], p.inv[2] * k.axes[2][row]}, col)
					partial = -p.u*p.u*(value*inverse/2+byR2*k.unturn(p.lag, row)*k.unturn(p.lag, col)) -
						byR2*k.unturn(p.shear, row)*k.unturn(p.shear, col)/4
				}
				gradient[entry] += *w * p.scale * partial
			}
		}
	})
}

// unturn returns coordinate i of a vector that is given on the spread's axes.
func (k *varyingKernel) unturn(v [3]float64, i int) float64 {
	return v[0]*k.axes[0][i] + v[1]*k.axes[1][i] + v[2]*k.axes[2][i]
}

func (k *varyingKernel) Drain(gradient []float64) {
	for i := range param.Count(k.params) {
		gradient[i], k.pulled[i] = gradient[i]+k.pulled[i], 0
	}
}
