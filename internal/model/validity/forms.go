package validity

import (
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/kernels"
	"github.com/driftfield/driftfield/special"
)

// Form is a function of the lag in one dimension, with one parameter left free.
type Form struct {
	ID        string            `json:"id"`
	Name      string            `json:"name"`
	Summary   string            `json:"summary"`
	Published bool              `json:"published"` // a form in print that is not always valid
	Parameter kernels.Parameter `json:"parameter"`
	Marks     []Mark            `json:"marks"`

	smallest func(value float64) (float64, error)
}

// Mark is a value of the parameter that is worth a look.
type Mark struct {
	Value float64 `json:"value"`
	Label string  `json:"label"`
}

// SmallestEigenvalue checks the form at a value of its parameter.
func (f Form) SmallestEigenvalue(value float64) (float64, error) {
	if err := f.Parameter.Check([]float64{value}, 1); err != nil {
		return 0, err
	}
	return f.smallest(value)
}

// Lookup returns the form with the given id.
func Lookup(id string) (Form, error) {
	var ids []string
	for _, f := range Forms() {
		if f.ID == id {
			return f, nil
		}
		ids = append(ids, f.ID)
	}
	return Form{}, fault.BadOption.Errorf("unknown form %q: choose one of %s", id, strings.Join(ids, ", "))
}

// All the forms have range 1 and smoothness ½, and these velocities.
const glVelocity, steinVelocity = 0.2, 0.5

// Forms returns the two published forms that fail, and then valid families to compare.
func Forms() []Form {
	return []Form{
		publishedGL(), publishedStein(),
		registered("stein", "smoothingRate", steinVelocity, "Stein, with its factor",
			"The same model times a ratio of gamma functions, as Driftfield has it. It is valid for every ζ.",
			Mark{0.5, "ζ = 0.5"}),
		registered("l-matern", "smoothness", glVelocity, "L-Matérn",
			"A hierarchical mixture, and so valid by construction. A smooth field is nearly singular, but never negative."),
		registered("gneiting", "interaction", 0, "Gneiting", "Valid for every interaction from 0 to 1."),
	}
}

func publishedGL() Form {
	_, decay := parameterOf("gl-matern", "decay")
	decay.Domain = kernels.Domain{Max: math.Inf(1), Open: true}
	decay.Default, decay.Slider = 0.5, kernels.Slider{Min: 0.1, Max: 2.5}
	decay.Meaning = "How fast a pattern is forgotten as it travels. Here d = 1."
	return Form{
		ID: "gl-any-decay", Name: "GL-Matérn with any decay", Published: true, Parameter: decay,
		Summary: "Theorem 3 of the paper allows every a > 0. The form is valid from a = d upward, " +
			"so Driftfield refuses a smaller decay.",
		Marks: []Mark{{0.5, "a = 0.5"}, {1, "a = d = 1"}},
		smallest: func(a float64) (float64, error) {
			return SmallestEigenvalue(func(h, u float64) float64 {
				b := 1 + u*u
				return math.Pow(b, -a/2) * math.Exp(-math.Abs(h-u*glVelocity)/math.Sqrt(b))
			})
		},
	}
}

func publishedStein() Form {
	_, rate := parameterOf("stein", "smoothingRate")
	return Form{
		ID: "stein-without-factor", Name: "Stein, without its factor", Published: true, Parameter: rate,
		Summary: "A Matérn whose smoothness grows with the time lag, as the paper quotes Stein's model. " +
			"It lacks the factor that makes the model valid.",
		Marks: []Mark{{0.5, "ζ = 0.5"}, {0, "ζ = 0"}},
		smallest: func(zeta float64) (float64, error) {
			return SmallestEigenvalue(func(h, u float64) float64 {
				return special.Matern(math.Abs(h-u*steinVelocity), 0.5+zeta*math.Abs(u))
			})
		},
	}
}

func registered(id, parameter string, velocity float64, name, summary string, marks ...Mark) Form {
	family, free := parameterOf(id, parameter)
	term := family.Default(1)
	copy(term.Params["range"], []float64{1})
	copy(term.Params["smoothness"], []float64{0.5})
	copy(term.Params["velocity"], []float64{velocity})
	return Form{
		ID: id, Name: name, Summary: summary, Parameter: free, Marks: marks,
		smallest: func(value float64) (float64, error) {
			return OfModel(kernels.Model{Terms: []kernels.Term{term}}, 1, 0, parameter, value)
		},
	}
}

func parameterOf(id, name string) (kernels.Family, kernels.Parameter) {
	family, _ := kernels.Lookup(id)
	return family, family.Parameters[slices.IndexFunc(family.Parameters, func(p kernels.Parameter) bool { return p.Name == name })]
}
