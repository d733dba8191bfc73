package main

import (
	"encoding/json"
	"flag"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/flow"
	"github.com/driftfield/driftfield/kernels"
)

func defineVelocity(flags *flag.FlagSet) func(*session) error {
	source, model, where := defineData(flags), defineModel(flags), defineTargets(flags)
	term := flags.Int("term", 0, "the `N`th term of the model; by default, the first whose velocity varies")
	return func(s *session) (err error) {
		if s.operand == "" && where.grid == "" {
			s.operand, where.file = where.file, "" // with no data, --at is the FILE
		}
		if s.operand == "" && where.grid == "" {
			return misuse("velocity needs either --grid or a file of places and times")
		}
		if source.given, err = model.load(); err != nil {
			return err
		}
		request := object{"model": source.given.model}
		var data dataset.Exchange
		if source.need(windsIn(request)...); s.operand != "" {
			source.options.PointsOnly = source.given.data == nil
			if data, err = source.load(s); err != nil {
				return err
			}
		}
		at := data
		if where.given() {
			if at, err = where.load(s, source, data); err != nil {
				return err
			}
		}
		if source.given.fit != nil {
			request = object{"fit": source.given.fit}
		}
		if request["at"], request["units"] = at, data.Units; *term != 0 {
			request["term"] = *term - 1
		}
		return callAndPresent(s, "velocity", request, func(w io.Writer, v flow.Velocities) {
			for _, n := range v.Notices {
				s.status.note(n.Text)
			}
			columns := []column{{"u", v.X}, {"v", v.Y}, {"w", v.Z}, {"speed", v.Speed}, {"direction", v.Direction}, {"bearing", v.Bearing}}
			if e := v.StandardError; e != nil {
				columns = append(columns, []column{{"sd_u", e.X}, {"sd_v", e.Y}, {"sd_w", e.Z}, {"correlation", v.Correlation},
					{"speed_lower", v.SpeedInterval.Lower}, {"speed_upper", v.SpeedInterval.Upper}, {"direction_margin", v.DirectionMargin}}...)
			}
			printCSV(w, at.Data(), data, columns...)
		})
	}
}

// flowMark follows a family in a sum to give that one term a flow, as in l-matern:flow=space.
var flowMark = regexp.MustCompile(`:flow=([^:+]*)`)

func defineFlow(flags *flag.FlagSet) *string {
	return flags.String("flow", "", "let the first Lagrangian term's velocity vary: `HOW` is space, time, space-time, or the columns "+
		"of a known wind as in u,v; for another term, write l-matern:flow=space in --model")
}

// withFlow marks the first term of a sum that can have a flow, or else the first, which the engine then refuses.
func withFlow(sum, how string) string {
	if how == "" {
		return sum
	}
	terms := strings.Split(sum, "+")
	terms[max(0, slices.IndexFunc(terms, func(written string) bool {
		id, _, _ := strings.Cut(written, ":")
		family, _ := kernels.Lookup(strings.TrimSpace(id))
		return family.TakesFlow()
	}))] += ":flow=" + how
	return strings.Join(terms, "+")
}

// flowOf returns the option flow of one term as it is written, or nil if it has no mark.
func flowOf(written string) any {
	mark := flowMark.FindStringSubmatch(written)
	switch {
	case mark == nil:
		return nil
	case slices.Contains([]report.FlowKind{report.FlowInSpace, report.FlowInTime, report.FlowInBoth}, report.FlowKind(mark[1])):
		return mark[1]
	}
	return object{"covariates": strings.Split(mark[1], ",")}
}

// windsIn lists the columns that the flows of a request follow.
func windsIn(request object) (names []string) {
	type terms []struct{ Flow json.RawMessage }
	var found struct {
		Terms      terms
		Model      struct{ Terms terms }
		Candidates []terms
	}
	text, _ := json.Marshal(object{"terms": request["terms"], "model": request["model"], "candidates": request["candidates"]})
	_ = json.Unmarshal(text, &found) // the engine refuses what has another form
	for _, term := range slices.Concat(append(found.Candidates, found.Terms, found.Model.Terms)...) {
		var flow struct{ Covariates []string }
		_ = json.Unmarshal(term.Flow, &flow)
		names = append(names, flow.Covariates...)
	}
	return names
}
