package engine

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/operation"
)

func TestCallTurnsEveryFailureIntoAnError(t *testing.T) {
	type request struct {
		Data dataArg `json:"data"`
	}
	table := operation.Table{"fourth": {Run: operation.Hosted(func(_ context.Context, _ Host, req request) (float64, error) {
		d, err := req.Data.data()
		if err != nil {
			return 0, err
		}
		return d.Value[3], nil
	})}}

	for _, c := range []struct{ name, request, want string }{
		{"fifth", `{}`, `unknown operation "fifth"`},
		{"fourth", `{"date": {}}`, `unknown option "date"`},
		{"fourth", `{}`, "data.x is missing"},
		{"fourth", `{"data": {"x": [1, 2], "t": [1], "value": [1, 2]}}`, "data.t has 1 entries but data.x has 2"},
		{"fourth", `{"data": {"x": [1], "z": [1], "t": [1], "value": [1]}}`, "z but no y"},
		{"fourth", `{"data": {"x": [1], "t": [1], "value": [1]}}`, "fourth failed through a fault in Driftfield"},
	} {
		_, err := table.Call(t.Context(), Local(nil), c.name, wire.Message{JSON: []byte(c.request)})
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s %s gave %v, want %q", c.name, c.request, err, c.want)
		}
	}
}

func TestTooManyNeighboursAreRefusedBeforeTheDataIsLookedAt(t *testing.T) {
	// The data lacks t and value, which any later step would complain of first.
	request := fmt.Sprintf(`{"data": {"x": [0%s]}, "method": {"kind": "vecchia", "neighbors": 1001}}`, strings.Repeat(",0", 2000))
	for _, name := range []string{"logLikelihood", "convergence", "fit", "compare", "predict", "crossValidate"} {
		_, err := Call(t.Context(), Local(nil), name, wire.Message{JSON: []byte(request)})
		if !strings.Contains(fmt.Sprint(err), "the limit is 1000") {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
