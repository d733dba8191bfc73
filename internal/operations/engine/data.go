package engine

import (
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// dataArg is a data set in a request: the arrays alone, or all that read returns.
type dataArg dataset.Exchange

// data returns the observations, validated.
func (a dataArg) data() (dataset.Data, error) {
	d := dataset.Exchange(a).Data()
	return d, d.Validate()
}

// points returns the places and times alone, validated; errors call the argument by the given name.
func (a dataArg) points(name string) (dataset.Data, error) {
	d := dataset.Exchange(a).Data()
	d.Value, d.Censored, d.Recorded = nil, nil, nil
	return d, d.ValidatePoints(name)
}

// points is places and times in a result.
type points struct {
	X Floats `json:"x"`
	Y Floats `json:"y,omitempty"`
	Z Floats `json:"z,omitempty"`
	T Floats `json:"t"`
}

func (at *points) add(p form.Point, dim int) {
	at.X, at.T = append(at.X, p.X), append(at.T, p.T)
	if dim > 1 {
		at.Y = append(at.Y, p.Y)
	}
	if dim > 2 {
		at.Z = append(at.Z, p.Z)
	}
}
