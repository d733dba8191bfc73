// Package uncertainty says how well a maximum of the likelihood pins down a model: standard
// errors and intervals, boundaries, profile likelihoods, and whether a drift is clear.
package uncertainty

import (
	"github.com/driftfield/driftfield/internal/base/report"
)

// Entry names one number of a model.
type Entry struct {
	Term      *int   `json:"term,omitempty"`  // counted from 0; absent for the nugget
	Parameter string `json:"parameter"`       // the parameter's name
	Index     []int  `json:"index,omitempty"` // [i] in a vector; [i, j] with i ≤ j in a matrix
}

// Estimate is one fitted number. Unless it was fixed, it has either a standard error with a
// 95% interval, or a note that says why not.
type Estimate struct {
	Entry
	Value         float64         `json:"value"`
	Fixed         bool            `json:"fixed,omitempty"` // the request held it at this value
	StandardError float64         `json:"standardError,omitempty"`
	Interval      []float64       `json:"interval,omitempty"` // the lower and upper ends
	Note          string          `json:"note,omitempty"`     // why it has no standard error, in words
	NoteCode      report.NoteCode `json:"noteCode,omitempty"` // the same, for programs
}

// Boundary is an edge of the parameter space on which the estimate lies.
type Boundary struct {
	Entry
	Code report.BoundaryCode `json:"code"`
	Text string              `json:"text"` // what it means for the field
}

// Profile is the log-likelihood maximised over all but one number.
type Profile struct {
	Entry
	Values         []float64 `json:"values"` // increasing
	LogLikelihoods []float64 `json:"logLikelihoods"`
	// Lower and Upper bound the 95% likelihood interval. An end that was not reached is absent.
	Lower  *float64 `json:"lower,omitempty"`
	Upper  *float64 `json:"upper,omitempty"`
	Cutoff float64  `json:"cutoff"` // the fall in log-likelihood that marks those ends
	report.Remarks
}
