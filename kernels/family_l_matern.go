package kernels

import (
	"math"

	"github.com/driftfield/driftfield/special"
)

var lMatern = lagrangian(Family{
	ID: "l-matern", Name: "L-Matérn",
	Summary:    "Patterns of many sizes with adjustable roughness, carried by a random velocity. The usual first choice.",
	Formula:    `K(h,u) = \sigma^2\,|B|^{-1/2}\,\mathcal{M}(r/\phi;\,\nu)` + whereLagrangian,
	Parameters: []Parameter{variance, spaceRange, smoothness, velocity, spread},
}, maternShape)

func maternShape(p Params) radialFunction { return matern(p.scalar("smoothness")) }

func matern(nu float64) radialFunction {
	return radialFunction{
		exact: func(q float64) float64 { return special.Matern(math.Sqrt(q), nu) },
		law: func(length float64) Law {
			return Law{Name: "gamma", Params: Params{"shape": {nu}, "rate": {1 / (4 * length * length)}}}
		},
		shapes: 1,
	}
}

// maternLaw is the law of ρ² for a term's smoothness and range.
func maternLaw(p Params) Law { return maternShape(p).law(p.scalar("range")) }

// maternSpace is the decay of a Matérn correlation in space.
func maternSpace(p Params) Decay { return exponentialDecay(1/p.scalar("range"), 1) }
