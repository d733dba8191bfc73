package engine

import (
	"context"
	"maps"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/model/construction"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

type mixtureRequest struct {
	Term      kernels.Term `json:"term"`
	Dimension int          `json:"dimension"`
	Seed      uint64       `json:"seed"`
}

type mixtureResult struct {
	Construction kernels.Term  `json:"construction"`
	Name         string        `json:"name,omitempty"`
	Equivalent   *kernels.Term `json:"equivalent,omitempty"`
	Median       float64       `json:"median"` // of ρ²
	Density      struct {
		X Floats `json:"x"` // ρ²
		Y Floats `json:"y"` // the density of log ρ²
	} `json:"density"`
	Atoms      []construction.Atom `json:"atoms"`
	Velocities Floats              `json:"velocities"`
	report.Remarks
}

const velocityDraws = 300

// mixture lays out the levels of a general mixture, or of the one behind a named term.
func mixture(_ context.Context, _ Host, req mixtureRequest) (result mixtureResult, err error) {
	model, err := covariance.Compile(kernels.Model{Terms: []kernels.Term{req.Term}}, req.Dimension)
	if err != nil {
		return result, err
	}
	// The construction is that of the round term, and both ways of writing it keep the anisotropy.
	round, stretch := model.With(model.Theta).Terms[0], kernels.Params{}
	if a, ok := model.Find(0, param.Anisotropy); ok {
		stretch[a.Name] = a.In(model.Theta)
		delete(round.Params, a.Name)
	}
	// A cascade has the sizes of an L-Matérn, but each size has its own law of velocity.
	cascade := kernels.Term{Family: round.Family, Params: maps.Clone(round.Params)}
	_, bySize := model.Find(0, param.StillSize)
	if bySize {
		round.Family = "l-matern"
		delete(round.Params, "stillSize")
		delete(round.Params, "lifetimePower")
	}
	m, ok := round.AsMixture(req.Dimension)
	if !ok {
		return result, fault.Unsupported.Errorf("this %s term is not a base field carried by a random velocity and mixed over scales: "+
			"choose a Lagrangian family, with a decay of d if it has one", req.Term.Family)
	}
	scale, err := construction.NewScale(m.Scale)
	if err != nil {
		return result, err
	}
	variance := model.Variance()
	result.Construction, result.Median, result.Atoms = m.Term(variance), scale.Quantile(0.5), scale.Atoms
	maps.Copy(result.Construction.Params, stretch)
	result.Density.X, result.Density.Y = scale.Density()
	result.Velocities = construction.Velocities(m.Velocities, scale, req.Dimension, velocityDraws, req.Seed)
	term, named := construction.Equivalent(m, variance, req.Dimension)
	if bySize {
		result.Construction, term, named = cascade, cascade, true
		result.Velocities = construction.CascadeVelocities(cascade.Params, scale, req.Dimension, velocityDraws, req.Seed)
	}
	if named {
		maps.Copy(term.Params, stretch)
		family, _ := kernels.Lookup(term.Family)
		result.Name, result.Equivalent = family.Name, &term
	}
	return result, nil
}
