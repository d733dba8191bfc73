package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
)

// linePanel returns the data member of a request: every site of a line at every time.
func linePanel(sites, times int) string {
	data := map[string]Floats{}
	for i := range sites * times {
		data["x"], data["t"] = append(data["x"], float64(i%sites)), append(data["t"], float64(i/sites))
		data["value"] = append(data["value"], math.Sin(float64(i*i)))
	}
	text, _ := wire.Text(data)
	return fmt.Sprintf(`"data": %s`, text)
}

func TestTheExactRungTakesItsShareOfTheBar(t *testing.T) {
	var fractions, exact []float64
	host := Local(func(p Progress) {
		if fractions = append(fractions, p.Fraction); strings.HasPrefix(p.Stage, "Exact") {
			exact = append(exact, p.Fraction)
		}
	})
	request := fmt.Sprintf(`{%s, %s, "method": {"kind": "window", "lags": 2}, "exact": true}`, linePanel(5, 1000), lineModel)
	if _, err := Call(t.Context(), host, "convergence", wire.Message{JSON: []byte(request)}); err != nil {
		t.Fatal(err)
	}
	// The windows have 15 lags between them, and the exact rung 999.
	if len(exact) == 0 || !(exact[0] > 0 && exact[0] < 0.02) || !slices.IsSorted(fractions) || slices.Max(fractions) > 1 {
		t.Errorf("the bar read %.3f, of which the exact rung had %.3f", fractions, exact)
	}
}
