package kernels

import "github.com/driftfield/driftfield/internal/numerics/form"

var cressieHuang = Family{
	ID: "cressie-huang", Name: "Cressie–Huang", Group: groupSymmetric, Citation: "Cressie and Huang (1999)",
	Summary:    "Perfectly smooth patterns that diffuse where they stand.",
	Formula:    `K(h,u) = \sigma^2\,\psi^{-d/2} \exp\!\left(-\frac{\lVert h \rVert^2}{\phi^2 \psi}\right),\quad \psi = 1 + (|u|/\phi_t)^{p_t}`,
	Parameters: []Parameter{variance, spaceRange, timeRange, timePower},
	build: func(p Params, dim int, mode form.Mode) form.Form {
		return buildGneiting(p, dim, gaussShape(p).table(mode), 1)
	},
	chain: func(_ Params, d *form.Partials) { d.Shapes = d.Shapes[1:] }, // it has no smoothness
	waves: func(p Params, _ int) waveLaw { return gneitingWaves(p, gaussShape(p).law(p.scalar("range")), 1) },
	behaviour: func(p Params, dim int) Behaviour {
		space := gaussShape(p).profile(p.scalar("range"))
		return stationary(space.smoothness, space.space, powerDecay(p.scalar("timePower")*float64(dim)/2))
	},
}
