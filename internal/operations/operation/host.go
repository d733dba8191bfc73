package operation

// Progress says how far a long operation has come.
type Progress struct {
	Stage         string   `json:"stage"`                   // what is being done, in words
	Fraction      float64  `json:"fraction"`                // from 0 to 1
	SecondsLeft   *float64 `json:"secondsLeft,omitempty"`   // a rough forecast; absent until there is enough to go by
	LogLikelihood *float64 `json:"logLikelihood,omitempty"` // the best so far, during a fit
	Evaluations   int      `json:"evaluations,omitempty"`   // of the likelihood so far
	// The answer so far of `analyse`, whenever it changes. From `compare`, it is a comparison of the fits that are finished.
	Best any `json:"best,omitempty" ts:"Analysis | Comparison"`
}

// Peer posts a message to another instance of the engine at once, and returns a function that
// waits for the answer. The other instance answers its messages in order, with engine.Share.
type Peer = func(message []byte) (wait func() ([]byte, error))

// Host is what an operation can ask of the program that runs it.
type Host interface {
	// Report passes progress on to the user.
	Report(Progress)
	// Peers returns the other instances of the pool, and starts them if need be.
	// A native host has none: goroutines serve there.
	Peers() []Peer
}

// Local is a Host without peers that passes progress to a function. Local(nil) discards it.
type Local func(Progress)

// Report implements Host.
func (report Local) Report(progress Progress) {
	if report != nil {
		report(progress)
	}
}

// Peers implements Host.
func (Local) Peers() []Peer { return nil }
