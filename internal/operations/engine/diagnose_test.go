package engine

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/data/read"
)

func TestTheIrishWindIsAsymmetricAndPointsEast(t *testing.T) {
	file, err := os.ReadFile("../../../examples/irish-wind.json")
	if err != nil {
		t.Fatal(err)
	}
	set, err := read.Example(file, "")
	if err != nil {
		t.Fatal(err)
	}
	irish := recordRequest{Data: dataArg(set.Exchange())}
	s, err := symmetryTest(t.Context(), Local(nil), symmetryRequest{recordRequest: irish})
	if err != nil || s.PValue > 1e-10 || !(math.Abs(*s.Bearing-90) <= 20) || !strings.Contains(s.Conclusion, "toward the east") {
		t.Errorf("got %+v, %v", s, err)
	}
	a, err := asymmetry(t.Context(), Local(nil), asymmetryRequest{recordRequest: irish})
	if err != nil || set.Sites.Names[a.Station] != "Valentia" {
		t.Fatalf("got %+v, %v", a, err)
	}
	for site, x := range a.Sites.X {
		if delta := *a.Lags[0].Delta[site]; x > a.Sites.X[a.Station]+1 && delta >= 0 {
			t.Errorf("%s lies east of Valentia, and has δ = %v", set.Sites.Names[site], delta)
		}
	}
}
