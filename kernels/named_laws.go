package kernels

import (
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// NamedLaw describes a law of ρ² and its parameters.
type NamedLaw struct {
	ID         string      `json:"id"`
	Name       string      `json:"name"`
	Summary    string      `json:"summary"`
	Formula    string      `json:"formula"` // TeX
	Parameters []Parameter `json:"parameters"`

	atoms   func(p Params) []radial.Atom
	profile func(p Params) profile
	// chain returns the derivatives by the parameters, given those by the atoms' scores and by a shift of log ρ².
	chain func(p Params, scores []float64, byLog float64) []float64
}

// Laws returns the named laws of ρ².
func Laws() []NamedLaw {
	laws := slices.Clone(namedLaws)
	for i := range laws {
		laws[i].Parameters = slices.Clone(laws[i].Parameters)
	}
	return laws
}

func findLaw(name string) (*NamedLaw, error) {
	var names []string
	for i, law := range namedLaws {
		if law.ID == name {
			return &namedLaws[i], nil
		}
		names = append(names, law.ID)
	}
	return nil, fault.BadModel.Errorf("unknown law %q for the scale: choose one of %s or %s", name, strings.Join(names, ", "), finiteLaw)
}

// lawParameter is a positive number with the unit length^power.
func lawParameter(name, symbol string, power int, value float64, meaning string) Parameter {
	return Parameter{
		Name: name, Role: param.Shape, Kind: Scalar, Symbol: symbol, Unit: Unit{Length: power}, Domain: positive,
		Default: value, Slider: Slider{Min: 0.05, Max: 10, Log: true}, Meaning: meaning,
	}
}

var (
	weight    = Parameter{Name: "weight", Role: param.Weight, Kind: Scalar, Domain: positive}
	smallSide = lawParameter("shape", "ν", 0, 1, "A small shape brings in many tiny scales, and so a rough field.")
	lawRate   = lawParameter("rate", "b", -2, 0.5, "How sharply large scales are cut off.")
	lawScale  = lawParameter("scale", "c", 2, 1, "Stretches every scale alike.")
	infinite  = math.Inf(1)
)

const largeSideMeaning = "A small value brings in many huge scales, and so a long reach."

var namedLaws = []NamedLaw{
	{
		ID: "point", Name: "One scale", Summary: "Every pattern has the same size, which gives L-Gauss.",
		Formula:    `\rho^2 = c`,
		Parameters: []Parameter{lawParameter("value", "c", 2, 1, "The squared size of every pattern.")},
		atoms:      func(p Params) []radial.Atom { return radial.Point(p.scalar("value")) },
		chain: func(p Params, scores []float64, byLog float64) []float64 {
			return []float64{byLog / p.scalar("value")}
		},
		profile: func(p Params) profile { return profile{infinite, exponentialDecay(1/p.scalar("value"), 2)} },
	},
	{
		ID: "gamma", Name: "Gamma", Summary: "Many small scales and few large ones, which gives L-Matérn.",
		Formula:    `f(y) \propto y^{\nu-1} e^{-by}`,
		Parameters: []Parameter{smallSide, lawRate},
		atoms:      func(p Params) []radial.Atom { return radial.Gamma(p.scalar("shape"), p.scalar("rate")).Atoms() },
		chain: func(p Params, scores []float64, byLog float64) []float64 {
			return []float64{scores[0], -byLog / p.scalar("rate")}
		},
		profile: func(p Params) profile {
			return profile{p.scalar("shape"), exponentialDecay(2*math.Sqrt(p.scalar("rate")), 1)}
		},
	},
	{
		ID: "inverse-gamma", Name: "Inverse gamma", Summary: "No small scales and many large ones, which gives L-Cauchy.",
		Formula:    `f(y) \propto y^{-\alpha-1} e^{-c/y}`,
		Parameters: []Parameter{lawParameter("shape", "α", 0, 1, largeSideMeaning), lawScale},
		atoms:      func(p Params) []radial.Atom { return radial.InverseGamma(p.scalar("shape"), p.scalar("scale")).Atoms() },
		chain: func(p Params, scores []float64, byLog float64) []float64 {
			return []float64{scores[0], byLog / p.scalar("scale")}
		},
		profile: func(p Params) profile { return profile{infinite, powerDecay(2 * p.scalar("shape"))} },
	},
	{
		ID: "beta-prime", Name: "Beta prime", Summary: "Many small scales and many large ones, which gives L-CH.",
		Formula:    `f(y) \propto y^{\nu-1} (1 + y/c)^{-\nu-\alpha}`,
		Parameters: []Parameter{smallSide, lawParameter("tail", "α", 0, 1, largeSideMeaning), lawScale},
		atoms: func(p Params) []radial.Atom {
			return radial.BetaPrime(p.scalar("shape"), p.scalar("tail"), p.scalar("scale")).Atoms()
		},
		chain: func(p Params, scores []float64, byLog float64) []float64 {
			return []float64{scores[0], scores[1], byLog / p.scalar("scale")}
		},
		profile: func(p Params) profile { return profile{p.scalar("shape"), powerDecay(2 * p.scalar("tail"))} },
	},
	{
		ID: "gig", Name: "Generalised inverse Gaussian", Summary: "Scales cut off at both ends, which gives L-GH.",
		Formula:    `f(y) \propto y^{p-1} e^{-by - c/y}`,
		Parameters: []Parameter{index, lawRate, lawParameter("scale", "c", 2, 0.2, "How sharply small scales are cut off.")},
		atoms: func(p Params) []radial.Atom {
			return radial.GIG(p.scalar("index"), p.scalar("rate"), p.scalar("scale")).Atoms()
		},
		chain: func(p Params, scores []float64, byLog float64) []float64 {
			return []float64{scores[0], scores[1], (byLog + p.scalar("rate")*scores[1]) / p.scalar("scale")}
		},
		profile: func(p Params) profile { return profile{infinite, exponentialDecay(2*math.Sqrt(p.scalar("rate")), 1)} },
	},
	{
		ID: "log-normal", Name: "Log-normal", Summary: "Scales spread evenly on a log axis. The covariance has no closed form.",
		Formula: `\log \rho^2 \sim \mathrm{N}(\mu, s^2)`,
		Parameters: []Parameter{
			{
				Name: "logMean", Role: param.LogRange, Kind: Scalar, Symbol: "μ", Domain: Domain{Min: -200, Max: 200},
				Slider: Slider{Min: -3, Max: 3}, Meaning: "The logarithm of the typical squared scale.",
			},
			{
				Name: "logSD", Role: param.Shape, Kind: Scalar, Symbol: "s", Domain: Domain{Max: 20, Open: true},
				Default: 1, Slider: Slider{Min: 0.1, Max: 4}, Meaning: "How widely the scales are spread.",
			},
		},
		atoms: func(p Params) []radial.Atom { return radial.LogNormal(p.scalar("logMean"), p.scalar("logSD")).Atoms() },
		chain: func(p Params, scores []float64, byLog float64) []float64 {
			return []float64{byLog, scores[0]}
		},
		profile: func(p Params) profile {
			return profile{infinite, Decay{Kind: LogNormalDecay, Rate: 2 / (p.scalar("logSD") * p.scalar("logSD"))}}
		},
	},
}
