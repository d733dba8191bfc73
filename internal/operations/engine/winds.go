package engine

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/kernels"
)

// A model that follows known winds takes them from the points of its request. These implement operation.Completer.

func (req *likelihoodRequest) Complete() ([]report.Notice, error) {
	return attach(&req.Model, &req.Data, nil)
}
func (req *residualsRequest) Complete() ([]report.Notice, error) {
	return attach(&req.Model, &req.Data, nil)
}
func (req *krigingRequest) Complete() ([]report.Notice, error) {
	return attach(&req.Model, &req.Data, nil)
}
func (req *simulateRequest) Complete() ([]report.Notice, error) {
	return attach(&req.Model, req.Data, &req.At)
}
func (req *variogramRequest) Complete() ([]report.Notice, error) { return steadied(req.Model), nil }
func (req *asymmetryRequest) Complete() ([]report.Notice, error) { return steadied(req.Model), nil }

func (req *predictRequest) Complete() ([]report.Notice, error) {
	if req.At != nil || req.Ahead == nil {
		return attach(&req.Model, &req.Data, req.At)
	}
	late := false
	for _, term := range req.Model.Terms {
		if term.Flow != nil && term.Flow.Covariates != nil {
			return nil, fault.BadData.Errorf("the velocity follows the known winds %s, which the data cannot give for the steps ahead: "+
				"predict at points that have them as covariates", fault.Quoted(term.Flow.Covariates))
		}
		late = late || term.Flow != nil && !term.Flow.IsSteady()
	}
	return report.FlowHeld(false, false, late), nil
}

// attach gives a model the known winds at the data and at some targets, either of which may be nil.
// Its notices say what is assumed at the targets that lie beyond a fitted field.
func attach(model *kernels.Model, data, targets *dataArg) ([]report.Notice, error) {
	if !model.HasFlow() {
		return nil, nil
	}
	var outside, before, after bool
	for i, arg := range []*dataArg{data, targets} {
		if arg == nil {
			continue
		}
		owner := []string{"data", "at"}[i]
		d, err := arg.points(owner)
		if err == nil {
			_, err = covariance.Compile(*model, d.Dim())
		}
		if err == nil {
			*model, err = covariance.WithWinds(*model, owner, d.Points(), d.Regressors())
		}
		if err != nil {
			return nil, err
		}
		for _, term := range model.Terms {
			far, early, late := term.Flow.Beyond(d.Points())
			outside, before, after = outside || far, before || early, after || late
		}
	}
	return report.FlowHeld(outside, before, after), nil
}

// steadied takes the flows out of a model whose curves are to be drawn against the lag. It may be nil.
func steadied(model *kernels.Model) []report.Notice {
	if model == nil || !model.HasFlow() {
		return nil
	}
	*model = model.WithoutFlow()
	return []report.Notice{report.FlowLeftOut()}
}
