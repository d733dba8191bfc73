// Package rank orders fits by AIC, and decides whether the first can be called the best.
// The candidates of [Of] and the saved fits of [Tables] are ranked by the same rules.
package rank

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

const (
	// tie is the difference of AIC below which, by the usual convention, there is no evidence either way.
	tie = 2
	// catchingUp is the share of its gap that a rival may make up when the conditioning is doubled.
	// If each doubling gained half as much as the last, a rival that made up more would draw level.
	catchingUp = 0.5
	// chanceLead is the AIC that a term can gain in pure noise, by picking the best of many thousand velocities.
	chanceLead = 30
)

// Entry is a fit to be ranked.
type Entry struct {
	Name string     `json:"name"`
	Data string     `json:"data"` // any word that is the same for fits of the same data
	Fit  fit.Result `json:"fit"`
}

// Place is one fit's place in a ranking.
type Place struct {
	Index    int     `json:"index"`    // in the list of fits
	DeltaAIC float64 `json:"deltaAic"` // how far its AIC lies above the lowest
	DeltaBIC float64 `json:"deltaBic"` // how far its BIC lies above the lowest
	Best     bool    `json:"best"`     // true for the first of several, unless a notice says why not
	Drift    string  `json:"drift"`    // its drift in a few words
}

// Table ranks fits whose likelihoods can be compared.
type Table struct {
	Places     []Place `json:"places"`     // the lowest AIC first, unless it owes that to a drift which chance could have made
	Conclusion string  `json:"conclusion"` // what the ranking shows, in a few sentences
	report.Remarks
}

// Tables ranks each group of comparable fits. They are fits of the same data, and either
// all by the full likelihood, or all by REML with the same form of mean.
func Tables(entries []Entry) []Table {
	var keys []string
	var groups [][]int
	for i, e := range entries {
		key := fmt.Sprintf("%q", e.Data)
		if e.Fit.REML {
			key += meanForm(e.Fit.Mean)
		}
		k := slices.Index(keys, key)
		if k < 0 {
			k, keys, groups = len(keys), append(keys, key), append(groups, nil)
		}
		groups[k] = append(groups[k], i)
	}
	tables := make([]Table, len(groups))
	for k, members := range groups {
		tables[k] = newTable(entries, members)
	}
	return tables
}

func newTable(entries []Entry, members []int) (t Table) {
	slices.SortStableFunc(members, func(i, j int) int { return cmp.Compare(entries[i].Fit.AIC, entries[j].Fit.AIC) })
	lowest := &entries[members[0]]
	if k := chanceRival(entries, members); k > 0 {
		members = slices.Concat(members[k:k+1], members[:k], members[k+1:])
	}
	leader := &entries[members[0]]
	lowestBIC, mixedMethods, mixedMeans := leader.Fit.BIC, false, false
	var rivals []*Entry
	for _, i := range members[1:] {
		r := &entries[i].Fit
		lowestBIC = min(lowestBIC, r.BIC)
		mixedMethods = mixedMethods || !reflect.DeepEqual(r.Method, leader.Fit.Method)
		mixedMeans = mixedMeans || r.Mean.Estimated != leader.Fit.Mean.Estimated
		if !slices.Equal(modelKey(r), modelKey(&leader.Fit)) {
			rivals = append(rivals, &entries[i])
		}
	}
	if leader != lowest {
		t.Add(report.RankChanceDrift(leader.Name, lowest.Name, leader.Fit.AIC-lowest.Fit.AIC))
	} else {
		t.Add(doubts(leader, rivals)...)
	}
	isDecided := len(members) > 1 && len(t.Notices) == 0
	for place, i := range members {
		r := &entries[i].Fit
		t.Places = append(t.Places, Place{i, r.AIC - lowest.Fit.AIC, r.BIC - lowestBIC, isDecided && place == 0, report.DriftInBrief(r.Drift.Reason, r.Drift.Words)})
		if !r.Converged && len(members) > 1 {
			t.Add(report.RankNotConverged(entries[i].Name))
		}
	}
	if mixedMethods {
		t.Add(report.RankMixesMethods())
	}
	if mixedMeans {
		t.Add(report.RankMixesMeans())
	}
	t.Conclusion = report.RankConclusion(outcome(entries, t.Places))
	return t
}

// chanceRival returns the place of the best symmetric model, if every fit before it in order of AIC
// has drifts that are not clear, and leads it by no more than such drifts gain by chance. Otherwise it returns 0.
func chanceRival(entries []Entry, members []int) int {
	k := slices.IndexFunc(members, func(i int) bool { return !fit.Drifts(entries[i].Fit.Requested()) })
	for _, i := range members[:max(k, 0)] {
		allowance := 0.0
		for _, term := range entries[i].Fit.Terms {
			switch d := term.Drift; {
			case d == nil || d.Speed == 0:
			case d.Status == report.StatusClear || d.Reason == report.ReasonHeld:
				return 0
			default:
				allowance += chanceLead
			}
		}
		if entries[members[k]].Fit.AIC-entries[i].Fit.AIC > max(allowance, tie) || i == members[0] && allowance == 0 {
			return 0
		}
	}
	return max(k, 0)
}

// doubts gives the reasons, if any, not to call the leader the best. The rivals are in order of AIC.
func doubts(leader *Entry, rivals []*Entry) (notices []report.Notice) {
	if len(rivals) > 0 && rivals[0].Fit.AIC-leader.Fit.AIC < tie {
		notices = append(notices, report.RankTied(leader.Name, rivals[0].Name, tie))
	}
	exact := &fit.Doubling{}
	ours := cmp.Or(leader.Fit.Doubling, exact)
	for _, rival := range rivals {
		theirs := cmp.Or(rival.Fit.Doubling, exact)
		gap, gain := rival.Fit.AIC-leader.Fit.AIC, 2*(theirs.Change-ours.Change)
		// Within a tie, only a rival that overtakes is news.
		if gain > gap || gap >= tie && gain >= catchingUp*gap {
			window := cmp.Or(theirs.Method.Kind, ours.Method.Kind) == likelihood.Window
			return append(notices, report.RankUnsettled(leader.Name, rival.Name, gap, gain, window))
		}
	}
	return notices
}

// modelKey is the same for two fits of one model, which differ only in how they were computed.
func modelKey(r *fit.Result) []string {
	terms := make([]string, len(r.Model.Terms))
	for i, term := range r.Model.Terms {
		terms[i] = term.Family
	}
	rest := meanForm(r.Mean)
	for _, e := range r.Estimates {
		owner := &rest
		if e.Term != nil && *e.Term >= 0 && *e.Term < len(terms) {
			owner = &terms[*e.Term]
		}
		if *owner += " " + e.Parameter; e.Fixed {
			*owner += fmt.Sprint("=", e.Value)
		}
	}
	slices.Sort(terms)
	return append(terms, rest)
}

// meanForm is the same for two means that were asked for in the same way.
func meanForm(mean likelihood.Mean) string {
	if !mean.Estimated {
		return fmt.Sprint(mean.Value)
	}
	var names []string
	for _, c := range mean.Coefficients {
		names = append(names, c.Name)
	}
	slices.Sort(names)
	return fmt.Sprintf("%q", names)
}
