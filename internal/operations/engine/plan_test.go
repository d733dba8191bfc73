package engine

import (
	"fmt"
	"strings"
	"testing"
)

func TestAReusedPlanGivesWhatAFreshOneWould(t *testing.T) {
	var x, times, values []string
	for i := range 120 {
		x, times, values = append(x, fmt.Sprint(i*37%101)), append(times, fmt.Sprint(i*53%17)), append(values, fmt.Sprint(i*i%7))
	}
	data := fmt.Sprintf(`"data": {"x": [%s], "t": [%s], "value": [%s]}`, strings.Join(x, ","), strings.Join(times, ","), strings.Join(values, ","))
	request := data + `, "mean": 3, "method": {"kind": "vecchia", "neighbors": 6}, ` + lineModel
	evaluate := func(request string) float64 {
		return explore[likelihoodResult](t, "logLikelihood", request).LogLikelihood
	}
	for _, change := range [][2]string{
		{`"value": [0`, `"value": [5`}, {`"x": [0`, `"x": [36.5`}, {`"mean": 3`, `"mean": "constant"`}, {`"neighbors": 6`, `"neighbors": 2`},
		{`"variance": 1`, `"variance": 2`}, {`"velocity": [1.5]`, `"velocity": [-9]`},
	} {
		changed := strings.Replace(request, change[0], change[1], 1)
		before, after := evaluate(request), evaluate(changed)
		lastPlan.Store(nil)
		if fresh := evaluate(changed); after != fresh || after == before {
			t.Errorf("with %s: %v after %v, but %v afresh", change[1], after, before, fresh)
		}
	}
}
