package rank

import (
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Comparison is several fits under one conditioning.
type Comparison struct {
	Fits       []fit.Result      `json:"fits"`
	Ranking    []Standing        `json:"ranking"`    // the lowest AIC first, unless it owes that to a drift which chance could have made
	Method     likelihood.Method `json:"method"`     // which all the fits share
	MethodText string            `json:"methodText"` // the same in words
	Conclusion string            `json:"conclusion"` // what the ranking shows, in a few sentences
	report.Remarks
}

// Standing is one fit's place in a comparison.
type Standing struct {
	Place
	Name          string   `json:"name"` // such as "L-Matérn + Station effect"
	Kind          Kind     `json:"kind"`
	Terms         []string `json:"terms"` // the id of each term's family
	LogLikelihood float64  `json:"logLikelihood"`
	AIC           float64  `json:"aic"`
	BIC           float64  `json:"bic"`
}

// Kind says how a model moves.
type Kind string

// The kinds of model.
const (
	Symmetric  Kind = "symmetric"  // no term drifts
	Frozen     Kind = "frozen"     // one pattern is carried along unchanged
	Lagrangian Kind = "lagrangian" // one term is carried by a random velocity
	TwoTerm    Kind = "two-term"   // a sum that drifts
	Custom     Kind = "custom"     // any other term that drifts
)

// Of ranks a batch of at least one fit.
func Of(batch fit.Batch) Comparison {
	entries := make([]Entry, len(batch.Fits))
	for i, r := range batch.Fits {
		entries[i] = Entry{Name: fit.Name(batch.Terms[i]), Fit: r}
	}
	table := Tables(entries)[0]
	c := Comparison{Fits: batch.Fits, Method: batch.Method, MethodText: batch.MethodText, Conclusion: table.Conclusion}
	c.Add(slices.Concat(batch.Notices, table.Notices)...)
	for _, place := range table.Places {
		r, terms := &batch.Fits[place.Index], batch.Terms[place.Index]
		s := Standing{Place: place, Name: entries[place.Index].Name, Kind: kindOf(terms), LogLikelihood: r.LogLikelihood, AIC: r.AIC, BIC: r.BIC}
		for _, t := range terms {
			s.Terms = append(s.Terms, t.Family)
		}
		c.Ranking = append(c.Ranking, s)
	}
	return c
}

func kindOf(terms []fit.TermRequest) Kind {
	family, _ := terms[0].Describe()
	spreads := slices.ContainsFunc(family.Parameters, func(p kernels.Parameter) bool {
		held := terms[0].Fixed[p.Name]
		return p.Role == param.Spread && (held == nil || slices.Max(held) > 0)
	})
	switch {
	case !fit.Drifts(terms):
		return Symmetric
	case len(terms) > 1:
		return TwoTerm
	case spreads:
		return Lagrangian
	case strings.HasPrefix(family.ID, "frozen"):
		return Frozen
	}
	return Custom
}

// outcome says what some places show, the lowest AIC first.
func outcome(entries []Entry, places []Place) report.Outcome {
	isSymmetric := func(p Place) bool { return !fit.Drifts(entries[p.Index].Fit.Requested()) }
	leader := &entries[places[0].Index]
	o := report.Outcome{Leader: leader.Name, LeaderSymmetric: isSymmetric(places[0])}
	if places[0].DeltaAIC > 0 {
		return report.Outcome{Leader: leader.Name, ByChance: entries[places[1].Index].Name}
	}
	if len(places) > 1 {
		o.RunnerUp, o.Lead, o.Tied = entries[places[1].Index].Name, places[1].DeltaAIC, places[1].DeltaAIC < tie
	}
	if k := slices.IndexFunc(places, func(p Place) bool { return p.DeltaBIC == 0 }); k > 0 {
		o.ByBIC = entries[places[k].Index].Name
	}
	if k := slices.IndexFunc(places, isSymmetric); k > 1 {
		o.SymmetricBehind = places[k].DeltaAIC
	}
	if drift := leader.Fit.Drift; drift.Status == report.StatusClear || drift.Reason == report.ReasonHeld {
		o.Drift = drift.Words
	} else {
		o.NoClearDrift = !o.LeaderSymmetric
	}
	return o
}
