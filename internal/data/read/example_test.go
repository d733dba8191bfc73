package read

import (
	"math"
	"os"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

func irishWind(t *testing.T, preparation string) dataset.Set {
	t.Helper()
	file, err := os.ReadFile("../../../examples/irish-wind.json")
	if err != nil {
		t.Fatal(err)
	}
	s, err := Example(file, preparation)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The expected values come from R: lm of the stations' mean on the harmonics, and colMeans.
func TestIrishWindMatchesR(t *testing.T) {
	for preparation, want := range map[string][2]float64{"paper": {1.070352547735, 0.403842710403}, "anomalies": {0.491780277422, 0.316282876804}} {
		s := irishWind(t, preparation)
		if s.Summary != (dataset.Summary{Observations: 72314, Locations: 11, Times: 6574, Rows: 72314}) {
			t.Errorf("%s: %+v", preparation, s.Summary)
		}
		got := [2]float64{s.Data.Value[72313], stat.Variance(s.Data.Value, nil)}
		if !(math.Abs(got[0]-want[0]) <= 1e-10) || !(math.Abs(got[1]-want[1]) <= 1e-10) {
			t.Errorf("%s: the last value and the variance are %v, want %v", preparation, got, want)
		}
	}
}

func TestDegreesHaveTheirLengthInKm(t *testing.T) {
	s := irishWind(t, "paper")
	const valentia, dublin = 1, 5
	x, y, km := s.Sites.X, s.Sites.Y, s.Units.KmPerUnit
	got := math.Hypot(km[0]*(x[dublin]-x[valentia]), km[1]*(y[dublin]-y[valentia]))
	want := haversine(x[valentia], y[valentia], x[dublin], y[dublin])
	if s.Sites.Names[dublin] != "Dublin" || !(math.Abs(got/want-1) <= 0.02) {
		t.Errorf("Valentia to %s is %.0f km, want %.0f", s.Sites.Names[dublin], got, want)
	}
}
