package kernels

import (
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// radialFunction is a correlation φ(q) of the squared distance in ranges, in its two
// guises: a closed form, and the law of ρ² that produces it.
type radialFunction struct {
	exact  func(q float64) float64
	law    func(length float64) Law // for a given range
	shapes int                      // how many of the family's parameters the law has scores for
}

func (r radialFunction) table(mode form.Mode) *radial.Table {
	if mode == form.Exact {
		return radial.Exact(r.exact)
	}
	law := r.law(1)
	named, _ := findLaw(law.Name)
	return newTable(named.atoms(law.Params), r.shapes, mode)
}

// newTable returns the radial function of some atoms, with as many derivatives as the mode needs.
func newTable(atoms []radial.Atom, shapes int, mode form.Mode) *radial.Table {
	switch mode &^ (form.Coarse | form.Nearby) {
	case form.Exact:
		return radial.Exact(func(q float64) float64 { return radial.Mix(atoms, q) })
	case form.Tabulated:
		shapes = 0
	}
	return radial.NewTable(atoms, shapes)
}

func (r radialFunction) profile(length float64) profile {
	profiles, _ := r.law(length).profiles()
	return profiles[0]
}

// lagrangian completes a family K = σ²·|B|^(−a/2d)·φ(r²/range²) from its radial
// function. Without a spread among its parameters, B = I; without a decay, a = d.
func lagrangian(f Family, shape func(p Params) radialFunction) Family {
	f.Group, f.Citation = groupLagrangian, citeMa
	f.build = func(p Params, dim int, mode form.Mode) form.Form {
		r := shape(p)
		return &form.Lagrangian{
			Frame:    form.NewFrame(dim, p.scalar("range"), p["velocity"], p["spread"]),
			Variance: p.scalar("variance"), Decay: p.scalar("decay"),
			Table: r.table(mode),
		}
	}
	f.behaviour = func(p Params, dim int) Behaviour {
		return shape(p).profile(p.scalar("range")).carried(p, dim)
	}
	f.mixture = func(p Params, dim int) (Mixture, bool) {
		return movedBy(shape(p).law(p.scalar("range")), p), p.scalar("decay") <= float64(dim)
	}
	f.waves = func(p Params, dim int) waveLaw { return carriedWaves(shape(p).law(p.scalar("range")), p, dim) }
	return f
}

const whereLagrangian = `,\quad B = I + u^2\Lambda,\quad r^2 = (h - u\lambda)^{\top} B^{-1} (h - u\lambda)`
