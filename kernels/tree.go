package kernels

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

var nugget = Parameter{Name: "nugget", Role: param.Nugget, Kind: Scalar, Unit: Unit{Value: 2}, Domain: nonNegative}

// tree is a valid model as nodes over one parameter vector, which ends in the nugget.
type tree struct {
	model Model
	dim   int
	root  node.Node
	theta []float64
}

func compile(model Model, dim int) (*tree, error) {
	if dim < 1 || dim > 3 {
		return nil, fault.BadModel.Errorf("space has %d dimensions, but must have 1, 2 or 3", dim)
	}
	if len(model.Terms) == 0 {
		return nil, fault.BadModel.Errorf("the model has no terms: give at least one, such as the family l-matern")
	}
	if err := nugget.Check([]float64{model.Nugget}, dim); err != nil {
		return nil, err
	}
	t, terms := &tree{model: model.Clone(), dim: dim}, make([]node.Node, len(model.Terms))
	for i, term := range t.model.Terms {
		var err error
		if terms[i], err = term.node(dim); err != nil {
			if len(terms) > 1 {
				err = fmt.Errorf("term %d: %w", i+1, err)
			}
			return nil, err
		}
		t.theta = append(t.theta, term.layout().values()...)
	}
	t.root, t.theta = node.Sum(terms), append(t.theta, model.Nugget)
	return t, nil
}

// Tree returns the root, the parameters and their values, for this module's own packages.
func (t *tree) Tree() (node.Node, []param.Param, []float64) {
	last := param.Param{Spec: nugget, Path: param.Path{Term: -1, Name: nugget.Name}, Size: 1}
	return t.root, param.Append(param.Append(nil, t.root.Params()...), last), t.theta
}

// With returns the model with other values.
func (t *tree) With(theta []float64) Model {
	model := Model{Terms: make([]Term, len(t.model.Terms))}
	for i, term := range t.model.Terms {
		model.Terms[i], theta = term.with(theta)
	}
	model.Nugget = theta[0]
	return model
}

// node checks a term, and returns its node.
func (t Term) node(dim int) (node.Node, error) {
	if t.Flow != nil {
		return t.flowingNode(dim)
	}
	if _, given := t.Params[anisotropy.Name]; given {
		return t.stretchedNode(dim)
	}
	if t.varying != nil && t.Family != lMatern.ID && t.Family != lCH.ID {
		return nil, fault.BadModel.Errorf("the base is of the family %q, but only %s and %s can vary", t.Family, lMatern.ID, lCH.ID)
	}
	build := Term.mixtureNode
	if t.Family != mixtureID {
		family, err := find(t.Family)
		if err != nil {
			return nil, err
		}
		build = family.node
	}
	leaf, err := build(t, dim)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", t.Family, err)
	case t.varying != nil:
		return t.varying.node(t, leaf.Params(), dim)
	}
	return leaf, nil
}

// leaf returns the node of a stationary term. Given the term at some θ, build returns its forms, and a
// function that writes the derivatives from their partials into a term of the same shape that holds zeros.
func (t Term) leaf(dim int, build func(t Term, mode form.Mode) ([]form.Form, func([]form.Partials, Term))) *node.Stationary {
	return &node.Stationary{
		Parameters: t.layout().params,
		Lags: func(theta []float64, mode form.Mode) *node.Lags {
			at, _ := t.with(theta)
			forms, chain := build(at, mode)
			return &node.Lags{Forms: forms, Variance: at.Params.scalar("variance"), Chain: func(partials []form.Partials, gradient []float64) {
				derivatives, _ := t.with(make([]float64, len(gradient)))
				chain(partials, derivatives)
				floats.Add(gradient, derivatives.layout().values())
			}}
		},
		Waves: func(theta []float64) []node.Waves {
			at, _ := t.with(theta)
			return []node.Waves{at.spectra(dim)}
		},
	}
}

// collect adds a form's partials to the listed parameters. Those whose role the form does not know take its shapes in turn.
func (p Params) collect(parameters []Parameter, d form.Partials) {
	known := map[Role][]float64{
		param.Variance: {d.Variance}, param.Range: {d.Range}, param.Decay: {d.Decay},
		param.Velocity: d.Velocity[:], param.Spread: d.Spread[:], param.VelocityCovariance: d.Spread[:],
	}
	for _, parameter := range parameters {
		partials := known[parameter.Role]
		if partials == nil {
			partials, d.Shapes = d.Shapes[:1], d.Shapes[1:]
		}
		for i := range p[parameter.Name] {
			p[parameter.Name][i] += partials[i]
		}
	}
}

// layout is the order of a term's numbers in θ.
type layout struct {
	params []param.Param
	cells  []*float64 // where the term holds each number
}

func (t Term) layout() (l layout) {
	if family, err := find(t.Family); err == nil {
		l.add("", family.Parameters, t.Params)
	} else {
		l.addMixture(t)
	}
	if t.Params[anisotropy.Name] != nil {
		l.add("", []Parameter{anisotropy}, t.Params)
	}
	if t.Flow != nil {
		l.addCells("flow.", flowParameter(t.Flow), t.Flow.Cells()...)
	}
	return l
}

func (l layout) values() []float64 {
	values := make([]float64, len(l.cells))
	for i, cell := range l.cells {
		values[i] = *cell
	}
	return values
}

func (l *layout) addMixture(t Term) {
	l.add("", []Parameter{variance}, t.Params)
	l.addLaw("scale.", &t.Mixture.Scale)
	for i := range t.Mixture.Velocities {
		v, prefix := &t.Mixture.Velocities[i], fmt.Sprintf("velocities[%d].", i)
		l.addCells(prefix, weight, &v.Weight)
		l.add(prefix, v.parameters(), v.Params)
	}
}

func (l *layout) addLaw(prefix string, law *Law) {
	for i := range law.Components {
		inner := fmt.Sprintf("%scomponents[%d].", prefix, i)
		l.addCells(inner, weight, &law.Components[i].Weight)
		l.addLaw(inner, &law.Components[i])
	}
	named, _ := findLaw(law.Name)
	l.add(prefix, cmp.Or(named, new(NamedLaw)).Parameters, law.Params)
}

func (l *layout) add(prefix string, parameters []Parameter, values Params) {
	for _, p := range parameters {
		cells := make([]*float64, len(values[p.Name]))
		for i := range cells {
			cells[i] = &values[p.Name][i]
		}
		l.addCells(prefix, p, cells...)
	}
}

func (l *layout) addCells(prefix string, p Parameter, cells ...*float64) {
	l.params = param.Append(l.params, param.Param{Spec: p, Path: param.Path{Name: prefix + p.Name}, Size: len(cells)})
	l.cells = append(l.cells, cells...)
}

// with returns the term with its numbers from the start of θ, and the rest of θ.
func (t Term) with(theta []float64) (Term, []float64) {
	t = t.clone()
	cells := t.layout().cells
	for i, cell := range cells {
		*cell = theta[i]
	}
	return t, theta[len(cells):]
}
