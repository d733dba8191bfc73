package engine

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// With smoothness 1 and range ½, ρ² is exponential with mean 1, and E ρ²/(1 + ρ²) is 1 less Gompertz's constant.
const (
	cascadeTerm = `{"family": "l-cascade", "variance": 1, "range": 0.5, "smoothness": 1, "velocity": [3, 4], ` +
		`"spread": [[0.5, 0], [0, 0.5]], "lifetimePower": 1, "stillSize": 1}`
	cascadePace = 1 - 0.5963473623231941
)

func TestPatternsFollowTheirSize(t *testing.T) {
	terms := explore[patternsResult](t, "patterns", `"dimension": 2, "units": {"length": "km", "time": "day"}, "model": {"terms": [`+cascadeTerm+`,
		{"family": "cox-isham", "variance": 1, "range": 2, "smoothness": 1.5, "velocity": [3, 4], "velocityCovariance": [[2, 0], [0, 2]]},
		{"family": "frozen-matern", "variance": 1, "range": 2, "smoothness": 1.5, "velocity": [3, 4]}, `+driftingTerm+`]}`).Terms
	if math.Abs(terms[0].Pace-cascadePace) > 1e-9 || !strings.HasSuffix(terms[0].Text, "is 2.02 km/day.") {
		t.Errorf("the cascade has the pace %g, and reads %q", terms[0].Pace, terms[0].Text)
	}
	// In two dimensions the correlation along the path is 1/(1 + u²Λ), with Λ = 0.5/ρ² in the first term and 4/ρ² in the second.
	for term, want := range []func(rho float64) (speed, lifetime float64){
		func(rho float64) (float64, float64) { return 5 * rho * rho / (rho*rho + 1), math.Sqrt2 * rho },
		func(rho float64) (float64, float64) { return 5, rho / 2 },
	} {
		p := terms[term].BySize
		for i, rho := range p.Size {
			if speed, lifetime := want(rho); math.Abs(p.Speed[i]-speed) > 1e-9 || math.Abs(*p.Lifetime[i]-lifetime) > 1e-9 {
				t.Errorf("term %d at size %g: got %g and %g, want %g and %g", term, rho, p.Speed[i], *p.Lifetime[i], speed, lifetime)
			}
		}
	}
	if terms[2].BySize.Lifetime[0] != nil || terms[3].BySize != nil || terms[3].Pace != 1 {
		t.Errorf("got %+v for a frozen field, and %+v for L-CH", terms[2], terms[3])
	}
}

func TestTheCascadesCloudOfVelocitiesCentresOnItsDrift(t *testing.T) {
	var north []float64
	for seed := range 20 {
		m := explore[mixtureResult](t, "mixture", `"dimension": 2, "term": `+cascadeTerm, fmt.Sprintf(`"seed": %d`, seed))
		if m.Name != "L-Cascade" || math.Abs(m.Median-math.Ln2) > 1e-3 {
			t.Fatalf("got %s with the median %g", m.Name, m.Median)
		}
		for i := 1; i < len(m.Velocities); i += 2 {
			north = append(north, m.Velocities[i])
		}
	}
	// For g = ρ²/(1 + ρ²), E g² = 3·E g − 1. The spread adds ρ²·Λ/R/2 = 0.25 at every size.
	mean, variance := stat.MeanVariance(north, nil)
	if want := 16*(3*cascadePace-1-cascadePace*cascadePace) + 0.25; math.Abs(mean-4*cascadePace) > 0.05 || math.Abs(variance-want) > 0.06 {
		t.Errorf("the mean is %g and the variance %g, want %g and %g", mean, variance, 4*cascadePace, want)
	}
}

func TestACoarseGridIsNearTheFineOne(t *testing.T) {
	model := `"model": {"terms": [` + cascadeTerm + `]}`
	fine, coarse := explore[Floats](t, "grid", model, smallMap), explore[Floats](t, "grid", model, smallMap, `"coarse": true`)
	largest := 0.0
	for i := range fine {
		largest = max(largest, math.Abs(fine[i]-coarse[i]))
	}
	if largest == 0 || largest > 1e-3 {
		t.Errorf("they differ by %g", largest)
	}
}
