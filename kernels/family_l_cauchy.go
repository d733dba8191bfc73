package kernels

import (
	"math"
)

var lCauchy = lagrangian(Family{
	ID: "l-cauchy", Name: "L-Cauchy",
	Summary:    "Perfectly smooth patterns whose correlation lingers far away, carried by a random velocity.",
	Formula:    `K(h,u) = \sigma^2\,|B|^{-1/2}\,(1 + r^2/\phi^2)^{-\alpha}` + whereLagrangian,
	Parameters: []Parameter{variance, spaceRange, tail, velocity, spread},
}, func(p Params) radialFunction {
	alpha := p.scalar("tail")
	return radialFunction{
		exact: func(q float64) float64 { return math.Exp(-alpha * math.Log1p(q)) },
		law: func(length float64) Law {
			return Law{Name: "inverse-gamma", Params: Params{"shape": {alpha}, "scale": {length * length}}}
		},
		shapes: 1,
	}
})
