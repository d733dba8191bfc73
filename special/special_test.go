package special

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"
)

func TestAgainstHighPrecisionTables(t *testing.T) {
	text, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	var tables map[string][][]float64
	if err := json.Unmarshal(text, &tables); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		table     string
		tolerance float64
		err       func(r []float64) float64
	}{
		{"matern", 1e-12, func(r []float64) float64 { return Matern(r[0], r[1])/r[2] - 1 }},
		{"ch", 1e-11, func(r []float64) float64 { return CH(r[0], r[1], r[2])/r[3] - 1 }},
		{"tricomiU", 1e-11, func(r []float64) float64 { return TricomiU(r[0], r[1], r[2])/r[3] - 1 }},
		{"logBesselK", 1e-13, func(r []float64) float64 {
			return (LogBesselK(r[1], r[0]) - r[2]) / max(1, math.Abs(r[2]))
		}},
		{"logBesselK", 1e-12, func(r []float64) float64 {
			if math.Abs(r[2]) > 200 {
				return 0
			}
			plain, scaled := BesselK(r[1], r[0]), BesselKScaled(r[1], r[0])
			return max(math.Abs(math.Log(plain)-r[2]), math.Abs(math.Log(scaled)-r[0]-r[2]))
		}},
	} {
		worst := 0.0
		for _, row := range tables[c.table] {
			e := math.Abs(c.err(row))
			if !(e <= c.tolerance) {
				t.Errorf("%s%v: error %.2g", c.table, row, e)
			}
			worst = max(worst, e)
		}
		if len(tables[c.table]) < 100 {
			t.Errorf("%s: the table is missing", c.table)
		}
		t.Logf("%s: %d rows, worst error %.2g", c.table, len(tables[c.table]), worst)
	}
}

func TestSpecialCases(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for i, c := range [][2]float64{
		{Matern(0, 0.3), 1}, {Matern(inf, 2), 0}, {Matern(-1, 1), nan}, {Matern(1, 0), nan}, {Matern(nan, 1), nan},
		{CH(0, 0.3, 2), 1}, {CH(inf, 1, 1), 0}, {CH(1, 1, 0), nan}, {CH(1, inf, 1), nan},
		{BesselK(1, 0), inf}, {BesselK(1, inf), 0}, {BesselK(1, -1), nan}, {BesselK(nan, 1), nan},
		{BesselK(300, 1e-9), inf}, {LogBesselK(0, inf), -inf},
		{TricomiU(0, 2, 3), 1}, {TricomiU(1, 1, 0), inf}, {TricomiU(1, 0, 0), 1}, {TricomiU(-1, 0, 1), nan},
	} {
		if c[0] != c[1] && !(math.IsNaN(c[0]) && math.IsNaN(c[1])) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func TestCorrelationsFallFromOneToZeroOverEveryFloat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		nu, alpha := math.Pow(10, 8*rng.Float64()-3), math.Pow(10, 10*rng.Float64()-3)
		lastMatern, lastCH := 1.0, 1.0
		for x := 5e-324; x < 1e308; x *= 1e3 {
			m, c := Matern(x, nu), CH(x, nu, alpha)
			if !(m >= 0 && m <= lastMatern+1e-12 && c >= 0 && c <= lastCH+1e-9) {
				t.Fatalf("x=%g ν=%g α=%g: Matérn %g after %g, CH %g after %g", x, nu, alpha, m, lastMatern, c, lastCH)
			}
			lastMatern, lastCH = m, c
		}
	}
}

func TestCHTendsToMatern(t *testing.T) {
	const alpha = 1e10
	for _, x := range []float64{0.01, 1, 6} {
		if got, want := CH(x/(2*math.Sqrt(alpha)), 0.7, alpha), Matern(x, 0.7); !(math.Abs(got/want-1) <= 1e-8) {
			t.Errorf("x=%g: got %v, want %v", x, got, want)
		}
	}
}
