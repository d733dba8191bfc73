package engine

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
)

const vecchiaExample = `"dimension": 1, "length": 6, "duration": 6, "neighbors": 6, "ordering": "maximin", ` + lineModel

const lineModel = `"model": {"nugget": 0.01, "terms": [
	{"family": "l-matern", "variance": 1, "range": 0.5, "smoothness": 1.5, "velocity": [1.5], "spread": [[0.1]]}]}`

func TestConditioningShowsTheNearestEarlierPointsAndTheirTrueCost(t *testing.T) {
	c := explore[conditioningResult](t, "conditioning", vecchiaExample)
	for _, block := range c.Blocks[1:] {
		own := block.Responses[0]
		earlier := make([]int32, own)
		for i := range earlier {
			earlier[i] = int32(i)
		}
		distance := func(i int32) float64 { return math.Hypot(c.X[i]-c.X[own], c.T[i]-c.T[own]) }
		slices.SortFunc(earlier, func(a, b int32) int { return int(math.Copysign(1, distance(a)-distance(b))) })
		if want := append(slices.Sorted(slices.Values(earlier[:6])), own); !slices.Equal(block.Members, want) {
			t.Fatalf("the block is %v, want %v", block.Members, want)
		}
	}

	// Where every value is 0, a log-likelihood is its expectation plus a constant.
	data, _ := wire.Text(map[string]Floats{"x": c.X, "t": c.T, "value": make(Floats, len(c.X))})
	at := func(method string) float64 {
		return explore[likelihoodResult](t, "logLikelihood", lineModel, fmt.Sprintf(`"data": %s, "mean": 0, "method": %s`, data, method)).LogLikelihood
	}
	want := at(`{"kind": "exact"}`) - at(`{"kind": "vecchia", "neighbors": 6, "grouped": false, "ordering": "given", "timeScale": 1}`)
	if !(math.Abs(c.Loss-want) <= 1e-6) {
		t.Errorf("the loss is %v, want %v", c.Loss, want)
	}
}

func TestFollowingTheDriftAndGroupingBothLoseLess(t *testing.T) {
	plain := explore[conditioningResult](t, "conditioning", vecchiaExample)
	adaptive := explore[conditioningResult](t, "conditioning", vecchiaExample, `"adaptive": true`)
	grouped := explore[conditioningResult](t, "conditioning", vecchiaExample, `"grouped": true`)
	if adaptive.Loss > plain.Loss/2 || !slices.Equal(adaptive.X, plain.X) {
		t.Errorf("following the drift loses %v, and not following it %v", adaptive.Loss, plain.Loss)
	}
	if grouped.Loss >= plain.Loss || grouped.Entries > plain.Entries || len(grouped.Blocks) >= len(plain.Blocks) {
		t.Errorf("grouped: %d blocks, %d entries, loss %v", len(grouped.Blocks), grouped.Entries, grouped.Loss)
	}
}
