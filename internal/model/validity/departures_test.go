package validity

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/kernels"
	"github.com/driftfield/driftfield/special"
)

// modelOf returns a family's default term, with some parameters changed.
func modelOf(id string, dim int, changes kernels.Params) kernels.Model {
	family, _ := kernels.Lookup(id)
	term := family.Default(dim)
	for name, values := range changes {
		term.Params[name] = values
	}
	return kernels.Model{Terms: []kernels.Term{term}}
}

// Each figure of docs/departures.md is computed here, and looked for on that page.
func TestThePageOfDeparturesQuotesWhatWeCompute(t *testing.T) {
	text, err := os.ReadFile("../../../docs/departures.md")
	if err != nil {
		t.Fatal(err)
	}
	quoted := func(what, format string, value float64) {
		t.Helper()
		if figure := strings.ReplaceAll(fmt.Sprintf(format, value), "-", "−"); !strings.Contains(string(text), "| "+figure+" |") {
			t.Errorf("%s is %s, which the page does not say", what, figure)
		}
	}
	eigenvalue := func(what string, k func(h, u float64) float64) {
		t.Helper()
		smallest, _ := SmallestEigenvalue(k)
		quoted(what, "%+.3f", smallest)
	}
	family := func(id string, dim int, changes kernels.Params) func(h, u float64) float64 {
		kernel, err := kernels.New(modelOf(id, dim, changes), dim)
		if err != nil {
			t.Fatal(err)
		}
		return func(h, u float64) float64 { return kernel.At([]float64{h, 0, 0}[:dim], u) }
	}
	slope := func(f func(x float64) float64, x float64) float64 { return math.Log2(f(2*x) / f(x)) }

	for id, values := range map[string][]float64{"gl-any-decay": {0.5, 1}, "stein-without-factor": {0.5}, "stein": {0.5}} {
		form, _ := Lookup(id)
		for _, value := range values {
			smallest, _ := form.SmallestEigenvalue(value)
			quoted(id, "%+.3f", smallest)
		}
	}

	for _, power := range []float64{2, 5} {
		eigenvalue("Fonseca–Steel", func(h, u float64) float64 {
			a, b := math.Pow(math.Abs(h), power), math.Abs(u)
			return special.Matern(2*math.Sqrt(a), 0.5) / math.Sqrt((1+a+b)*(1+b))
		})
	}

	eigenvalue("a smoothness that depends on the lag", func(h, u float64) float64 {
		b := 1 + u*u
		return special.Matern(math.Abs(h-u*glVelocity)/math.Sqrt(b), 0.5+math.Abs(h)) / math.Sqrt(b)
	})

	// A density y^(λ−3/2) is the tail α = ½ − λ of CH, and with an exponential factor the order ν = λ − ½ of Matérn.
	quoted("the power tail at λ = −1", "%+.3f", slope(func(h float64) float64 { return special.CH(h, 0.5, 1.5) }, 1e4))
	quoted("the exponential tail at λ = 3", "%+.3f",
		slope(func(h float64) float64 { return special.Matern(h, 2.5) * math.Exp(h) }, 300))

	for dim := 1; dim <= 3; dim++ {
		k := family("l-ch", dim, kernels.Params{"tail": {0.1}})
		quoted("the decay of L-CH in time", "%+.3f", slope(func(u float64) float64 { return k(0, u) }, 1e4))
	}

	for _, length := range []float64{1, 0.1, 0.001} {
		gh := family("l-gh", 1, kernels.Params{"range": {length}, "index": {0.5}, "rate": {1}})
		gap := 0.0
		for h := 0.0; h < 10; h += 1e-3 {
			gap = max(gap, math.Abs(gh(h, 0)-math.Exp(-h)))
		}
		quoted("the gap between L-GH and L-Matérn", "%.3f", gap)
	}
}
