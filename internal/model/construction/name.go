package construction

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/kernels"
)

// Equivalent returns the term of a named family that equals a valid mixture, if one does.
func Equivalent(m kernels.Mixture, variance float64, dim int) (kernels.Term, bool) {
	term, ok := termOfLaw(m.Scale)
	if !ok || len(m.Velocities) != 1 {
		return kernels.Term{}, false
	}
	v, p := m.Velocities[0].Params, term.Params
	p["variance"], p["velocity"] = []float64{variance}, v["velocity"]
	varies := func(name string) bool { return slices.ContainsFunc(v[name], func(x float64) bool { return x != 0 }) }
	frozen := map[string]string{"l-matern": "frozen-matern", "l-ch": "frozen-ch"}[term.Family]
	switch {
	case varies("spread"):
		p["spread"] = v["spread"]
	case varies("velocityCovariance") && term.Family == "l-matern":
		term.Family, p["velocityCovariance"] = "cox-isham", v["velocityCovariance"]
	case varies("velocityCovariance") && term.Family == "l-gauss":
		p["spread"] = floats.ScaleTo(make([]float64, dim*dim), 2/(p["range"][0]*p["range"][0]), v["velocityCovariance"])
	case varies("velocityCovariance"):
		return kernels.Term{}, false
	case frozen != "":
		term.Family = frozen
	default:
		p["spread"] = make([]float64, dim*dim)
	}
	_, err := kernels.New(kernels.Model{Terms: []kernels.Term{term}}, dim)
	return term, err == nil
}

// termOfLaw returns the Lagrangian family that a law of ρ² gives, with its radial parameters.
func termOfLaw(law kernels.Law) (kernels.Term, bool) {
	if len(law.Components) == 1 {
		return termOfLaw(law.Components[0])
	}
	p := law.Params
	root := func(name string) float64 { return math.Sqrt(p[name][0]) }
	var family string
	var params kernels.Params
	switch law.Name {
	case "point":
		family, params = "l-gauss", kernels.Params{"range": {root("value")}}
	case "gamma":
		family, params = "l-matern", kernels.Params{"range": {0.5 / root("rate")}, "smoothness": p["shape"]}
	case "beta-prime":
		family, params = "l-ch", kernels.Params{"range": {root("scale")}, "smoothness": p["shape"], "tail": p["tail"]}
	case "inverse-gamma":
		family, params = "l-cauchy", kernels.Params{"range": {root("scale")}, "tail": p["shape"]}
	case "gig":
		family, params = "l-gh", kernels.Params{"range": {root("scale")}, "index": p["index"], "rate": {2 * root("rate")}}
	}
	return kernels.Term{Family: family, Params: params}, family != ""
}
