package fit

import (
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Result is a fitted model with all that is known about it. It is stored and exported
// as JSON, so a field, once released, keeps its name and meaning.
type Result struct {
	Model kernels.Model   `json:"model"`
	Mean  likelihood.Mean `json:"mean"`

	// LogLikelihood is the restricted one if REML is set.
	LogLikelihood  float64 `json:"logLikelihood"`
	REML           bool    `json:"reml"`
	AIC            float64 `json:"aic"`
	BIC            float64 `json:"bic"`
	ParameterCount int     `json:"parameterCount"` // free parameters: the nugget and covariates count, a constant mean does not
	Observations   int     `json:"observations"`
	Dimension      int     `json:"dimension"`

	// Method reproduces LogLikelihood when passed back with Model.
	Method     likelihood.Method `json:"method"`
	MethodText string            `json:"methodText"`
	// Doubling is absent where the likelihood is exact.
	Doubling *Doubling `json:"doubling,omitempty"`

	Converged   bool    `json:"converged"`
	StopReason  string  `json:"stopReason"`
	Evaluations int     `json:"evaluations"`
	Starts      []Start `json:"starts"`

	Estimates  []Estimate `json:"estimates"`
	Terms      []Term     `json:"terms"` // one for each of Model.Terms
	Boundaries []Boundary `json:"boundaries"`
	Warnings   []string   `json:"warnings"`
}

// Doubling says how the log-likelihood at the estimates changes with twice the
// neighbours or lags.
type Doubling struct {
	Method        likelihood.Method `json:"method"`
	LogLikelihood float64           `json:"logLikelihood"`
	Change        float64           `json:"change"`
}

// Start is the outcome of one starting point.
type Start struct {
	Name string `json:"name"`
	// Behind is how far it ended below the best start, on the likelihood used for searching.
	Behind float64 `json:"behind"`
}

// Entry names one number of a model.
type Entry struct {
	Term      *int   `json:"term,omitempty"` // absent for the nugget
	Parameter string `json:"parameter"`
	Index     []int  `json:"index,omitempty"` // [i] in a vector; [i, j] with i ≤ j in a matrix
}

// Estimate is one fitted number. It has either a standard error with a 95% interval,
// or a note that says why not.
type Estimate struct {
	Entry
	Value         float64   `json:"value"`
	Fixed         bool      `json:"fixed,omitempty"`
	StandardError float64   `json:"standardError,omitempty"`
	Interval      []float64 `json:"interval,omitempty"`
	Note          string    `json:"note,omitempty"`
}

// Boundary is an edge of the parameter space on which the estimate lies.
type Boundary struct {
	Entry
	Text string `json:"text"`
}

// Term holds what is derived from one term's estimates.
type Term struct {
	Drift *Drift `json:"drift,omitempty"` // absent where the family has no velocity
	Paper Paper  `json:"paper"`
}

// Drift describes a velocity.
type Drift struct {
	Text    string   `json:"text"` // "250 km/day toward the east"
	Speed   float64  `json:"speed"`
	Unit    string   `json:"unit,omitempty"`
	Bearing *float64 `json:"bearing,omitempty"` // degrees clockwise from north, where north is known
	// Ellipse is the 95% confidence region of the velocity, in two dimensions.
	Ellipse *Ellipse `json:"ellipse,omitempty"`
}

// Ellipse is centred on the velocity and in its units.
type Ellipse struct {
	Major float64 `json:"major"` // half-axes
	Minor float64 `json:"minor"`
	Angle float64 `json:"angle"` // of the major axis, in radians anticlockwise from x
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

// Profile is the log-likelihood maximised over all but one number.
type Profile struct {
	Entry
	Values         []float64 `json:"values"` // increasing
	LogLikelihoods []float64 `json:"logLikelihoods"`
	// Lower and Upper bound the 95% likelihood interval. An end that was not reached is absent.
	Lower *float64 `json:"lower,omitempty"`
	Upper *float64 `json:"upper,omitempty"`

	Warnings []string `json:"warnings,omitempty"`
}
