package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

var metric = Family{
	ID: "metric", Name: "Metric Matérn", Group: groupSymmetric, Citation: "Matérn (1960); matern_spacetime in the R package GpGp",
	Summary:    "One Matérn that treats time as another direction of space. The usual symmetric baseline.",
	Formula:    `K(h,u) = \sigma^2\,\mathcal{M}\!\left(\sqrt{\lVert h \rVert^2/\phi^2 + u^2/\phi_t^2};\,\nu\right)`,
	Parameters: []Parameter{variance, spaceRange, smoothness, timeRange},
	build: func(p Params, dim int, mode form.Mode) form.Form {
		return &form.Metric{
			Frame:    form.NewFrame(dim, p.scalar("range"), nil, nil),
			Variance: p.scalar("variance"), Duration: p.scalar("timeRange"), Table: maternShape(p).table(mode),
		}
	},
	waves: func(p Params, _ int) waveLaw {
		speed := p.scalar("range") / p.scalar("timeRange")
		return wavesOf(maternLaw(p), func(rho2 float64, _ spectrum.Vector, r *spectrum.Random) float64 {
			return speed * math.Sqrt(2/rho2) * r.NormFloat64()
		})
	},
	behaviour: maternInSpaceAndTime,
}

func maternInSpaceAndTime(p Params, _ int) Behaviour {
	return stationary(p.scalar("smoothness"), maternSpace(p), exponentialDecay(1/p.scalar("timeRange"), 1))
}
