package kernels

import (
	"github.com/driftfield/driftfield/internal/numerics/form"
)

var coxIsham = Family{
	ID: "cox-isham", Name: "Cox–Isham", Group: groupAsymmetric, Citation: "Cox and Isham (1988)",
	Summary:    "A frozen Matérn pattern under a Gaussian velocity that is the same for all scales. It has no closed form.",
	Formula:    `K(h,u) = \sigma^2\,\mathrm{E}\,\mathcal{M}(\lVert h - Vu \rVert/\phi;\,\nu),\quad V \sim \mathrm{N}(\lambda, \Sigma)`,
	Parameters: []Parameter{variance, spaceRange, smoothness, velocity, velocityCovariance},
	build: func(p Params, dim int, mode form.Mode) form.Form {
		frame := form.NewFrame(dim, p.scalar("range"), p["velocity"], p["velocityCovariance"])
		return maternQuadrature(p.scalar("smoothness"), mode, nil).form(frame, p.scalar("variance"), mode, sharedVelocity(p.scalar("range")))
	},
	behaviour: func(p Params, dim int) Behaviour { return maternShape(p).profile(p.scalar("range")).carried(p, dim) },
	mixture: func(p Params, _ int) (Mixture, bool) {
		return movedBy(maternLaw(p), p), true
	},
}
