package kernels

import (
	"math"

	"github.com/driftfield/driftfield/special"
)

var lCH = lagrangian(Family{
	ID: "l-ch", Name: "L-CH",
	Summary:    "As rough as L-Matérn up close, but with correlation that lingers far away, as a power of distance.",
	Formula:    `K(h,u) = \sigma^2\,|B|^{-1/2}\,\mathrm{CH}(r/\phi;\,\nu,\alpha)` + whereLagrangian,
	Parameters: []Parameter{variance, spaceRange, smoothness, tail, velocity, spread},
}, chShape)

func chShape(p Params) radialFunction {
	nu, alpha := p.scalar("smoothness"), p.scalar("tail")
	return radialFunction{
		exact: func(q float64) float64 { return special.CH(math.Sqrt(q), nu, alpha) },
		law: func(length float64) Law {
			return Law{Name: "beta-prime", Params: Params{"shape": {nu}, "tail": {alpha}, "scale": {length * length}}}
		},
		shapes: 2,
	}
}
