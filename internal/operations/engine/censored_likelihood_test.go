package engine

import (
	"fmt"
	"strings"
	"testing"
)

func TestACensoredLikelihoodDependsOnItsRequestAlone(t *testing.T) {
	var x, times, values, censored []string
	for i := range 120 {
		x, times = append(x, fmt.Sprint(i*37%101)), append(times, fmt.Sprint(i*53%17))
		values, censored = append(values, fmt.Sprint(i*i%7)), append(censored, fmt.Sprint(max(0, 1-i*i%7)))
	}
	plain := fmt.Sprintf(`"data": {"x": [%s], "t": [%s], "value": [%s]`, strings.Join(x, ","), strings.Join(times, ","), strings.Join(values, ","))
	evaluate := func(marks string) likelihoodResult {
		return explore[likelihoodResult](t, "logLikelihood", plain+marks+`}, `+lineModel)
	}
	marks := fmt.Sprintf(`, "censored": [%s]`, strings.Join(censored, ","))
	atFaceValue, first, again := evaluate(""), evaluate(marks), evaluate(marks)
	if first.LogLikelihood != again.LogLikelihood || first.Mean.Value >= atFaceValue.Mean.Value {
		t.Errorf("got %+v and then %+v, and without the marks %+v", first, again, atFaceValue)
	}
}
