package objective

// Progress says how far a fit has come.
type Progress struct {
	Stage         string
	Fraction      float64
	LogLikelihood *float64 // the best so far, once the requested likelihood is in use
	Evaluations   int
}

// Tracker turns counts of evaluations into a fraction that only rises.
type Tracker struct {
	Progress
	Report         func(Progress)
	from, to       float64
	done, expected int
}

// Begin starts a stage that spans part of the bar and takes about so many evaluations.
func (t *Tracker) Begin(stage string, from, to float64, expected int) {
	t.Stage, t.from, t.to, t.done, t.expected = stage, from, to, 0, expected
	t.Within(0)
}

// Within reports that a fraction of the current evaluation is done. The bar moves evenly through most of a stage, and then slows so as never to overrun.
func (t *Tracker) Within(fraction float64) {
	const even = 0.75
	share := (float64(t.done) + fraction) / float64(t.expected)
	if share > even {
		share = 1 - (1-even)*(1-even)/(share+1-2*even)
	}
	if t.Fraction = max(t.Fraction, t.from+(t.to-t.from)*share); t.Report != nil {
		t.Report(t.Progress)
	}
}

func (t *Tracker) evaluated(logLikelihood float64, isMain bool) {
	t.Evaluations++
	t.done++
	if isMain && (t.LogLikelihood == nil || logLikelihood > *t.LogLikelihood) {
		t.LogLikelihood = &logLikelihood
	}
	t.Within(0)
}
