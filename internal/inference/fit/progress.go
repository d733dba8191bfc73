package fit

import "math"

// Progress says how far a fit has come.
type Progress struct {
	Stage         string
	Fraction      float64
	LogLikelihood *float64 // the best so far, once the requested likelihood is in use
	Evaluations   int
}

// tracker turns counts of evaluations into a fraction that only rises.
type tracker struct {
	Progress
	report         func(Progress)
	from, to       float64
	done, expected int
}

// begin starts a stage that spans part of the bar and takes about so many evaluations.
func (t *tracker) begin(stage string, from, to float64, expected int) {
	t.Stage, t.from, t.to, t.done, t.expected = stage, from, to, 0, expected
	t.within(0)
}

// within reports that a fraction of the current evaluation is done.
func (t *tracker) within(fraction float64) {
	share := -math.Expm1(-2 * (float64(t.done) + fraction) / float64(t.expected))
	if t.Fraction = max(t.Fraction, t.from+(t.to-t.from)*share); t.report != nil {
		t.report(t.Progress)
	}
}

func (t *tracker) evaluated(logLikelihood float64, isMain bool) {
	t.Evaluations++
	t.done++
	if isMain && (t.LogLikelihood == nil || logLikelihood > *t.LogLikelihood) {
		t.LogLikelihood = &logLikelihood
	}
	t.within(0)
}
