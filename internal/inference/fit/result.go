package fit

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/flow"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Result is a fitted model with all that is known about it. It is stored and exported
// as JSON, so a field, once released, keeps its name and meaning.
type Result struct {
	Model kernels.Model        `json:"model"`
	Mean  likelihood.Mean      `json:"mean"`
	Drift uncertainty.Headline `json:"drift"` // whether the field moves, which way and how fast

	// LogLikelihood is the restricted one if REML is set.
	LogLikelihood  float64 `json:"logLikelihood"`
	REML           bool    `json:"reml"`
	AIC            float64 `json:"aic"`
	BIC            float64 `json:"bic"`
	ParameterCount int     `json:"parameterCount"` // free parameters: the nugget and covariates count, a constant mean does not
	Observations   int     `json:"observations"`
	Censored       int     `json:"censored,omitempty"` // how many of them were censored
	Dimension      int     `json:"dimension"`          // of space

	// Method reproduces LogLikelihood when passed back with Model.
	Method     likelihood.Method `json:"method"`
	MethodText string            `json:"methodText"`
	// Doubling is absent where the likelihood is exact, and where the velocity varies.
	Doubling *Doubling `json:"doubling,omitempty"`

	Converged   bool        `json:"converged"`
	Stop        report.Stop `json:"stop"`        // why the search ended
	StopReason  string      `json:"stopReason"`  // the same, in words
	Evaluations int         `json:"evaluations"` // of the likelihood, cheap ones included
	Starts      []Start     `json:"starts"`      // the best first

	Estimates  []uncertainty.Estimate `json:"estimates"`
	Terms      []Term                 `json:"terms"` // one for each of Model.Terms
	Boundaries []uncertainty.Boundary `json:"boundaries"`
	report.Remarks

	Version string `json:"version,omitempty"` // of Driftfield, which made the fit; absent from those of 0.1.0
}

// Start is the outcome of one starting point.
type Start struct {
	Name string `json:"name"`
	// Behind is how far it ended below the best start, on the likelihood used for searching.
	Behind float64 `json:"behind"`
}

// Term holds what is derived from one term's estimates.
type Term struct {
	Drift      *uncertainty.Drift      `json:"drift,omitempty"`      // absent where the family has no velocity
	Anisotropy *uncertainty.Anisotropy `json:"anisotropy,omitempty"` // absent unless the term has one, in two or three dimensions
	Patterns   *uncertainty.Patterns   `json:"patterns,omitempty"`   // absent unless motion depends on size, as in l-cascade
	Winds      []uncertainty.Wind      `json:"winds,omitempty"`      // of a mixture that has several, in the order of its velocities; Drift is their mean
	Flow       *flow.Summary           `json:"flow,omitempty"`       // absent unless the velocity was allowed to vary
	Paper      Paper                   `json:"paper"`
}

// Paper holds the parameters in which the paper reports a term. Angles are in radians,
// and exist in two dimensions only.
type Paper struct {
	Lambda0 *float64 `json:"lambda0,omitempty"` // velocity = λ₀(cos θ₀, sin θ₀)
	Theta0  *float64 `json:"theta0,omitempty"`
	Lambda1 *float64 `json:"lambda1,omitempty"` // spread = R(θ₁) diag(λ₁, λ₂) R(θ₁)ᵀ, with λ₁ ≤ λ₂
	Lambda2 *float64 `json:"lambda2,omitempty"`
	Theta1  *float64 `json:"theta1,omitempty"`
	Tau2    float64  `json:"tau2"` // nugget / variance
}

// Requested returns the terms that a fit was asked for, without their starts.
func (r Result) Requested() (terms []TermRequest) {
	for i, term := range r.Model.Terms {
		shape := covariance.TemplateOf(term)
		request := TermRequest{Family: shape.Family, Scale: shape.Scale, Winds: shape.Winds, Fixed: kernels.Params{}}
		request.Anisotropic = request.givesAnisotropy(term.Params)
		if i < len(r.Terms) {
			request.Flow = r.Terms[i].Flow.Request()
		}
		for _, e := range r.Estimates {
			if e.Fixed && e.Term != nil && *e.Term == i {
				request.Fixed[e.Parameter] = r.values(e.Path())
			}
		}
		terms = append(terms, request)
	}
	return terms
}

// values returns those of a parameter of the fitted model, or nil if it has no such parameter.
func (r Result) values(path param.Path) []float64 {
	if model, err := covariance.Compile(r.Model.WithoutFlow(), r.Dimension); err == nil {
		for _, p := range model.Params {
			if p.Path == path {
				return p.In(model.Theta)
			}
		}
	}
	return nil
}

func (r Result) isOnBoundary(path param.Path) bool {
	return slices.ContainsFunc(r.Boundaries, func(b uncertainty.Boundary) bool { return b.Path() == path })
}
