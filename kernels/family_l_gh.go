package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/special"
)

var index = Parameter{
	Name: "index", Role: param.Shape, Kind: Scalar, Symbol: "p", Domain: Domain{Min: -1e4, Max: 1e4},
	Default: 0.5, Slider: Slider{Min: -3, Max: 3},
	Meaning: "Tilts the mix toward small scales when negative, and toward large ones when positive.",
}

var lGH = lagrangian(Family{
	ID: "l-gh", Name: "L-GH",
	Summary: "The generalised hyperbolic model, between L-Matérn (as the range shrinks) and L-Cauchy (as the rate does).",
	Formula: `K(h,u) = \sigma^2\,|B|^{-1/2}\,w^{p}\,\frac{K_p(\beta\phi w)}{K_p(\beta\phi)},\quad w^2 = 1 + r^2/\phi^2` +
		whereLagrangian,
	Parameters: []Parameter{variance, spaceRange, index, {
		Name: "rate", Role: param.Shape, Kind: Scalar, Symbol: "β", Unit: Unit{Length: -1}, Domain: positive,
		Default: 1, Slider: Slider{Min: 0.1, Max: 10, Log: true},
		Meaning: "The exponential rate at which distant correlation dies.",
	}, velocity, spread},
	// The table's second shape is the rate of its law, (rate·range)²/4.
	chain: func(p Params, d *form.Partials) {
		rate, length := p.scalar("rate"), p.scalar("range")
		d.Range += d.Shapes[1] * rate * rate * length / 2
		d.Shapes[1] *= rate * length * length / 2
	},
}, func(p Params) radialFunction {
	order, rate, length := p.scalar("index"), p.scalar("rate"), p.scalar("range")
	c := rate * length
	return radialFunction{
		exact: func(q float64) float64 {
			if math.IsInf(q, 1) {
				return 0
			}
			w := math.Sqrt(1 + q)
			ratio := math.Log(special.BesselKScaled(order, c*w)/special.BesselKScaled(order, c)) - c*q/(1+w)
			if math.IsNaN(0 * ratio) { // K itself is beyond a float64
				ratio = special.LogBesselK(order, c*w) - special.LogBesselK(order, c)
			}
			return math.Exp(order/2*math.Log1p(q) + ratio)
		},
		law: func(length float64) Law {
			square := length * length
			return Law{Name: "gig", Params: Params{"index": {order}, "rate": {c * c / (4 * square)}, "scale": {square}}}
		},
		shapes: 2,
	}
})
