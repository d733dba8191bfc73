package engine

import (
	"fmt"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
)

func refusal(t *testing.T, name, request string) error {
	_, err := Call(t.Context(), Local(func(Progress) {}), name, wire.Message{JSON: []byte(request)})
	return err
}

func TestEveryOperationThatTakesAModelCapsItsTerms(t *testing.T) {
	terms := `{"terms": [{"family": "station"}` + strings.Repeat(`, {"family": "station"}`, 50) + `]}`
	mixture := `{"terms": [{"family": "mixture", "velocities": [{}` + strings.Repeat(`, {}`, 200) + `]}]}`
	capped := map[string]bool{}
	for name := range Operations {
		for _, shape := range []string{`{"model": %s}`, `{"fit": {"model": %s}}`, `{"fits": [{"fit": {"model": %s}}]}`} {
			for model, want := range map[string]string{terms: "51 terms and the limit is 50", mixture: "201 velocities and the limit is 200"} {
				err := refusal(t, name, fmt.Sprintf(shape, model))
				if fault.CodeOf(err) == fault.UnknownOption || strings.HasPrefix(name, "store.") {
					continue
				}
				if capped[name] = true; fault.CodeOf(err) != fault.TooLarge || !strings.Contains(err.Error(), want) {
					t.Errorf("%s, given %s: %v", name, shape, err)
				}
			}
		}
	}
	for _, name := range []string{"covariance", "logLikelihood", "predict", "simulate", "variogram", "residuals", "profile"} {
		if !capped[name] {
			t.Errorf("%s was not given a model", name)
		}
	}
}

func TestACompletePanelThatIsTooLargeForExactGetsTheTrueReason(t *testing.T) {
	const model = `"model": {"terms": [{"family": "metric", "variance": 1, "range": 1, "smoothness": 0.5, "timeRange": 1}], "nugget": 0.1}`
	for _, c := range []struct {
		sites, times int
		want         string
	}{{7000, 1, "complete panel of only 1 time"}, {3500, 2, "complete panel of only 2 times"}, {2000, 60, "2000 sites"}} {
		var x, times, values []int
		for i := range c.sites * c.times {
			x, times, values = append(x, i%c.sites), append(times, i/c.sites), append(values, i*i%17)
		}
		data := strings.ReplaceAll(fmt.Sprintf(`"data":{"x":%v,"t":%v,"value":%v},"method":{"kind":"exact"}`, x, times, values), " ", ",")
		for name, rest := range map[string]string{
			"logLikelihood": model, "fit": `"terms": ["metric"]`, "compare": `"candidates": [["metric"]]`,
			"predict": model + `, "at": {"x": [0.5], "t": [0]}`, "crossValidate": model,
		} {
			want := c.want
			if name == "predict" || name == "crossValidate" { // exact kriging is dense, whatever the design
				want = "at most 6000 observations"
			}
			if err := refusal(t, name, "{"+data+","+rest+"}"); fault.CodeOf(err) != fault.TooLarge || !strings.Contains(err.Error(), want) {
				t.Errorf("%s of %d sites at %d times: %v", name, c.sites, c.times, err)
			}
		}
	}
}
