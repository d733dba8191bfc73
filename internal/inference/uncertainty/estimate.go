// Package uncertainty says how well a maximum of the likelihood pins down a model: standard
// errors and intervals, boundaries, profile likelihoods, and whether a drift is clear.
package uncertainty

import (
	"cmp"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/model/param"
)

// Entry names one number of a model.
type Entry struct {
	Term      *int   `json:"term,omitempty"`  // counted from 0; absent for the nugget
	Parameter string `json:"parameter"`       // the parameter's name
	Index     []int  `json:"index,omitempty"` // [i] in a vector; [i, j] with i ≤ j in a matrix
}

// Path returns the parameter to which the number belongs.
func (e Entry) Path() param.Path {
	return param.Path{Term: *cmp.Or(e.Term, new(-1)), Name: e.Parameter}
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
