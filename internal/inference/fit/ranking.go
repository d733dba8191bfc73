package fit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Comparison is several fits under one conditioning.
type Comparison struct {
	Fits       []Result          `json:"fits"`
	Ranking    []Standing        `json:"ranking"` // the best by AIC first
	Method     likelihood.Method `json:"method"`
	MethodText string            `json:"methodText"`
	Conclusion string            `json:"conclusion"`
	Warnings   []string          `json:"warnings"`
}

// Standing is one fit's place in a comparison.
type Standing struct {
	Index         int      `json:"index"` // in Fits
	Name          string   `json:"name"`
	Kind          string   `json:"kind"`
	Terms         []string `json:"terms"`
	LogLikelihood float64  `json:"logLikelihood"`
	AIC           float64  `json:"aic"`
	BIC           float64  `json:"bic"`
	DeltaAIC      float64  `json:"deltaAic"`
	DeltaBIC      float64  `json:"deltaBic"`
}

// Rank orders a batch of fits.
func Rank(b Batch) Comparison {
	c := Comparison{Method: b.Method, MethodText: b.MethodText, Warnings: b.Warnings}
	for i, r := range b.Fits {
		c.add(b.Terms[i], r)
	}
	c.rank()
	return c
}

func kindOf(terms []TermRequest) string {
	var moves, spreads bool
	for _, t := range terms {
		family, _ := kernels.Lookup(t.Family)
		for _, p := range family.Parameters {
			held := t.Fixed[p.Name] != nil && isZero(t.Fixed[p.Name])
			moves, spreads = moves || p.Kind == kernels.Vector && !held, spreads || p.Name == "spread" && !held
		}
	}
	switch {
	case !moves:
		return "symmetric"
	case len(terms) > 1:
		return "two-term"
	case spreads:
		return "lagrangian"
	case strings.HasPrefix(terms[0].Family, "frozen"):
		return "frozen"
	}
	return "custom"
}

func (c *Comparison) add(terms []TermRequest, r Result) {
	s := Standing{Index: len(c.Fits), Name: Name(terms), Kind: kindOf(terms), LogLikelihood: r.LogLikelihood, AIC: r.AIC, BIC: r.BIC}
	for _, t := range terms {
		s.Terms = append(s.Terms, t.Family)
	}
	c.Fits, c.Ranking = append(c.Fits, r), append(c.Ranking, s)
}

// rank sorts the standings, and says what they show and how firmly.
func (c *Comparison) rank() {
	slices.SortStableFunc(c.Ranking, func(a, b Standing) int { return cmp.Compare(a.AIC, b.AIC) })
	doubled := func(s Standing) float64 {
		if d := c.Fits[s.Index].Doubling; d != nil {
			return s.AIC - 2*d.Change
		}
		return s.AIC
	}
	best, byBIC, byDoubled := c.Ranking[0], c.Ranking[0], c.Ranking[0]
	for _, s := range c.Ranking {
		if s.BIC < byBIC.BIC {
			byBIC = s
		}
		if doubled(s) < doubled(byDoubled) {
			byDoubled = s
		}
		if !c.Fits[s.Index].Converged {
			c.Warnings = append(c.Warnings, s.Name+" did not converge, so it may deserve a better place.")
		}
	}
	for i, s := range c.Ranking {
		c.Ranking[i].DeltaAIC, c.Ranking[i].DeltaBIC = s.AIC-best.AIC, s.BIC-byBIC.BIC
	}
	if byDoubled.Index != best.Index {
		c.Warnings = append(c.Warnings, fmt.Sprintf("With twice the neighbours or lags, %s comes first. Compare again with more of them.", byDoubled.Name))
	}
	c.Conclusion = strings.Join(c.findings(byBIC), " ")
}

func (c *Comparison) findings(byBIC Standing) (sentences []string) {
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	const slight = 2 // a difference in AIC that is no evidence
	best := c.Ranking[0]
	switch {
	case len(c.Ranking) == 1:
		say("%s is the only model that was fitted.", best.Name)
	case c.Ranking[1].DeltaAIC < slight:
		say("%s is best by AIC, but %s fits about as well.", best.Name, c.Ranking[1].Name)
	default:
		say("%s is best by AIC, %s ahead of %s.", best.Name, numeral.Decimal(c.Ranking[1].DeltaAIC, 0), c.Ranking[1].Name)
	}
	if byBIC.Index != best.Index {
		say("BIC, which charges more for each parameter, prefers %s.", byBIC.Name)
	}
	if k := slices.IndexFunc(c.Ranking, func(s Standing) bool { return s.Kind == "symmetric" }); k == 0 {
		say("It is symmetric: no drift earns its parameters.")
	} else if k > 1 {
		say("The best symmetric model is %s behind.", numeral.Decimal(c.Ranking[k].DeltaAIC, 0))
	}
	for _, term := range c.Fits[best.Index].Terms {
		if d := term.Drift; d != nil && d.Speed > 0 && strings.Contains(d.Text, d.Unit) {
			say("In the winner the field drifts %s.", d.Text)
			break
		}
	}
	return sentences
}
