package main

import (
	"encoding/json"

	"github.com/driftfield/driftfield/kernels"
	"github.com/driftfield/driftfield/special"
)

// is compiles only if each value has exactly the type T.
func is[T any](...*T) bool { return true }

func of[T any](value T) *T { return &value }

var (
	behaviour     kernels.Behaviour
	decay         kernels.Decay
	domain        kernels.Domain
	family        kernels.Family
	law           kernels.Law
	mixture       kernels.Mixture
	model         kernels.Model
	namedLaw      kernels.NamedLaw
	node          kernels.Node
	nonstationary kernels.Nonstationary
	parameter     kernels.Parameter
	slider        kernels.Slider
	term          kernels.Term
	unit          kernels.Unit
	velocity      kernels.Velocity
)

// Every exported field.
var _ = []bool{
	is[float64](&behaviour.Smoothness, &decay.Exponent, &decay.Rate, &domain.Min, &domain.Max, &law.Weight, &model.Nugget),
	is[float64](&node.LogRho2, &node.Weight, &parameter.Default, &slider.Min, &slider.Max, &velocity.Weight),
	is[bool](&decay.LongRange, &domain.Open, &domain.AtLeastDimension, &slider.Log),
	is[int](&unit.Value, &unit.Length, &unit.Time),
	is[string](&family.ID, &family.Name, &family.Group, &family.Summary, &family.Formula, &family.Citation),
	is[string](&namedLaw.ID, &namedLaw.Name, &namedLaw.Summary, &namedLaw.Formula),
	is[string](&law.Name, &parameter.Name, &parameter.Symbol, &parameter.Meaning, &term.Family),
	is[[]float64](&behaviour.Velocity),
	is[kernels.Decay](&behaviour.Space, &behaviour.Site, &behaviour.Path),
	is[kernels.DecayKind](&decay.Kind),
	is[[]kernels.Parameter](&family.Parameters, &namedLaw.Parameters),
	is[kernels.Params](&law.Params, &term.Params, &velocity.Params),
	is[[]kernels.Law](&law.Components),
	is[func(float64) float64](&law.LogDensity),
	is[kernels.Law](&mixture.Scale),
	is[[]kernels.Velocity](&mixture.Velocities),
	is[[]kernels.Term](&model.Terms),
	is[kernels.Term](&nonstationary.Base),
	is[func([]float64, float64) float64](&nonstationary.Variance, &nonstationary.Smoothness, &nonstationary.Range, &nonstationary.Tail),
	is[func([]float64, float64) []float64](&nonstationary.Velocity),
	is[kernels.Kind](&parameter.Kind),
	is[kernels.Unit](&parameter.Unit),
	is[kernels.Domain](&parameter.Domain),
	is[kernels.Slider](&parameter.Slider),
	is[*kernels.Mixture](&term.Mixture),
}

// Every exported function and method.
var _ = []bool{
	is[func(kernels.Model, int) (kernels.Behaviour, error)](of(kernels.Describe)),
	is[func() []kernels.Family](of(kernels.Families)),
	is[func(string) (kernels.Family, error)](of(kernels.Lookup)),
	is[func() []kernels.NamedLaw](of(kernels.Laws)),
	is[func(kernels.Model, int) (kernels.Kernel, error)](of(kernels.New)),
	is[func(int) kernels.Term](of(family.Default)),
	is[func() ([]kernels.Node, error)](of(law.Nodes)),
	is[func(float64) kernels.Term](of(mixture.Term)),
	is[func() kernels.Model](of(model.Clone)),
	is[func(rows, columns [][]float64) ([]float64, error)](of(nonstationary.Covariance)),
	is[func([]float64, int) error](of(parameter.Check)),
	is[func(int) int](of(parameter.Size)),
	is[func(int) (kernels.Mixture, bool)](of(term.AsMixture)),
	is[func(float64, float64) float64](of(special.BesselK), of(special.BesselKScaled), of(special.LogBesselK), of(special.Matern)),
	is[func(float64, float64, float64) float64](of(special.CH), of(special.TricomiU)),
}

// ownKernel stands for a user's implementation, which a further method in the interface would break.
type ownKernel struct{}

func (ownKernel) At([]float64, float64) float64 { return 0 }
func (ownKernel) Dim() int                      { return 1 }

var (
	_ kernels.Kernel = ownKernel{}
	_ kernels.Params = map[string][]float64{}

	_ = []json.Marshaler{domain, law, term, velocity}
	_ = []json.Unmarshaler{&law, &term, &velocity, &term.Params}
	// These can be compared, and serve as the keys of maps.
	_ = []any{map[kernels.Decay]bool{}, map[kernels.Node]bool{}, map[kernels.Parameter]bool{}}
)
