// Command program is written against the release's Go packages, and prints what they return as JSON.
// It must compile and run unchanged against every later version.
package main

import (
	"encoding/json"
	"log"
	"math"
	"os"

	"github.com/driftfield/driftfield/kernels"
	"github.com/driftfield/driftfield/special"
)

type object = map[string]any

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func modelOf(term kernels.Term) kernels.Model { return kernels.Model{Terms: []kernels.Term{term}} }

func values(term kernels.Term) []float64 {
	k := must(kernels.New(modelOf(term).Clone(), 2))
	return []float64{float64(k.Dim()), k.At([]float64{0.7, -0.2}, 0.5), k.At([]float64{-0.7, 0.2}, 0.5)}
}

func families() object {
	result := object{}
	for _, listed := range kernels.Families() {
		family := must(kernels.Lookup(listed.ID))
		term, parameters := family.Default(2), []any{}
		for _, p := range family.Parameters {
			parameters = append(parameters, []any{p.Name, p.Size(3), p.Check([]float64{-1}, 1) == nil})
		}
		b := must(kernels.Describe(modelOf(term), 2))
		entry := object{
			"default": term, "parameters": parameters, "values": values(term),
			"behaviour": []any{min(b.Smoothness, math.MaxFloat32), b.Space, b.Site, b.Path, b.Velocity},
		}
		if mixture, ok := term.AsMixture(2); ok {
			entry["asMixture"] = values(mixture.Term(1))
		}
		result[family.ID] = entry
	}
	return result
}

func laws() object {
	all := map[string]kernels.Law{"own": {LogDensity: func(y float64) float64 { return math.Log(y) - y*y }}}
	for _, named := range kernels.Laws() {
		all[named.ID] = kernels.Law{Name: named.ID, Params: kernels.Params{}}
		for _, p := range named.Parameters {
			all[named.ID].Params[p.Name] = []float64{p.Default}
		}
	}
	result := object{}
	for id, law := range all {
		var meanLog float64
		for _, node := range must(law.Nodes()) {
			meanLog += node.Weight * node.LogRho2
		}
		mixture := kernels.Mixture{Scale: law, Velocities: []kernels.Velocity{{Weight: 1, Params: kernels.Params{"velocity": {1, 0}}}}}
		result[id] = append(values(mixture.Term(2)), meanLog)
	}
	return result
}

func varying() [][]float64 {
	rising := func(s []float64, t float64) float64 { return 1 + 0.2*s[0] + 0.1*t }
	turning := func(s []float64, _ float64) []float64 { return []float64{-s[1], s[0]} }
	base := func(id string) kernels.Term { return must(kernels.Lookup(id)).Default(2) }
	points := [][]float64{{0, 0, 0}, {1, 0.5, 1}, {-0.5, 1, 0.3}}
	return [][]float64{
		must(kernels.Nonstationary{Base: base("l-matern"), Variance: rising, Smoothness: rising, Range: rising}.Covariance(points[:2], points)),
		must(kernels.Nonstationary{Base: base("l-ch"), Tail: rising, Velocity: turning}.Covariance(points[:2], points)),
	}
}

func roundTrip() (model kernels.Model) {
	const text = `{"terms": [{"family": "l-gauss", "variance": 1, "range": 2, "velocity": [1], "spread": [[0.1]]},
		{"family": "mixture", "variance": 2, "scale": {"law": "finite", "components": [{"weight": 1, "law": "point", "value": 3}]},
		 "velocities": [{"weight": 1, "velocity": [1], "spread": [[0.2]]}]}], "nugget": 0.5}`
	return must(model, json.Unmarshal([]byte(text), &model))
}

func main() {
	err := json.NewEncoder(os.Stdout).Encode(object{
		"families": families(), "laws": laws(), "nonstationary": varying(), "json": roundTrip(),
		"constants": []any{
			[]kernels.Kind{kernels.Scalar, kernels.Vector, kernels.Matrix},
			[]kernels.DecayKind{kernels.NoDecay, kernels.PowerDecay, kernels.LogNormalDecay, kernels.ExponentialDecay, kernels.ImmediateDecay},
		},
		"special": []any{
			special.BesselK(1.3, 0.7), special.BesselKScaled(0.4, 30), special.LogBesselK(80, 0.1), special.Matern(0.9, 2.2),
			special.CH(1.4, 0.6, 1.1), special.TricomiU(1.5, 0.3, 2), math.IsNaN(special.BesselK(1, -1)),
		},
	})
	if err != nil {
		log.Fatal(err)
	}
}
