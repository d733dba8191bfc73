package flow

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// quadratic is minus the log-likelihood near a point, without the penalty. The unknowns are the
// coordinates of the constant model, and then the numbers of each flow.
type quadratic struct {
	x, gradient []float64
	information *linalg.Matrix
	shear       *linalg.Matrix // the part of that which is no information: see [sample.addShear]
	damping     []float64      // added to the diagonal for the constant model's coordinates
	restraint   float64        // the same for the layers, as a share of their mean information
	// dispersion is how much more the scores of the velocity vary than the information says, and at least 1. It is large
	// for rain, whose errors are largest where its gradients are. The penalty and the standard errors allow for it.
	dispersion float64
}

// solution is the penalised minimum of a quadratic.
type solution struct {
	step []float64
	// evidence is Laplace's approximation to the log of the marginal likelihood, less that without any layer.
	evidence float64
	occam    float64        // what the layers' freedom takes from that
	unknowns []int          // those that are not in a layer that is off
	root     *linalg.Matrix // the Cholesky factor of their penalised information
}

// solve returns no step if the information will not factorise.
func (q *quadratic) solve(layers []layer) (s solution) {
	// The quadratic is written about flows of 0, which keeps the digits of a stiff penalty.
	origin, place := slices.Clone(q.x), slices.Repeat([]int{0}, len(q.x))
	for _, l := range layers {
		if clear(origin[l.first:][:l.size]); l.off {
			copy(place[l.first:], slices.Repeat([]int{-1}, l.size))
		}
	}
	offset := floats.SubTo(make([]float64, len(q.x)), q.x, origin)
	s.unknowns = make([]int, 0, len(q.x))
	for i := range place {
		if place[i] >= 0 {
			place[i], s.unknowns = len(s.unknowns), append(s.unknowns, i)
		}
	}
	n, scale := len(s.unknowns), 1/q.dispersion
	s.root = linalg.New(n, n+1)
	for a, i := range s.unknowns {
		from, to := q.information.Row(i), s.root.Row(a)
		for b, j := range s.unknowns[a:] {
			to[a+b] = scale * from[j]
		}
		if to[n] = scale * (floats.Dot(from, offset) - q.gradient[i]); i < len(q.damping) {
			to[a] += scale * q.damping[i]
		}
	}
	first := n // of the layers, which come last
	for _, l := range layers {
		if !l.off {
			first = min(first, place[l.first])
			held := scale * q.restraint * q.meanInformation(l)
			for i := range l.size {
				row := s.root.Row(place[l.first] + i)
				row[place[l.first]+i] += held
				row[n] += held * q.x[l.first+i]
				to := row[place[l.first]+i%l.dim:]
				for k, entry := range l.precision.Row(i / l.dim) {
					to[k*l.dim] += l.weight * entry
				}
			}
			s.occam -= (float64(l.size)*math.Log(l.weight) + float64(l.dim)*l.logDet) / 2
		}
	}
	if !linalg.Cholesky(s.root, 0) {
		return solution{evidence: math.Inf(-1)}
	}
	move := linalg.New(n, 1)
	for a := range n {
		z := s.root.At(a, n)
		if move.Set(a, 0, z); a >= first {
			s.evidence, s.occam = s.evidence+z*z/2, s.occam+math.Log(s.root.At(a, a))
		}
	}
	s.evidence -= s.occam
	linalg.BackSolve(s.root, move)
	s.step = floats.ScaleTo(offset, -1, offset)
	for a, i := range s.unknowns {
		s.step[i] += move.At(a, 0)
	}
	return s
}

func (q *quadratic) meanInformation(l layer) (mean float64) {
	for i := range l.size {
		mean += q.information.At(l.first+i, l.first+i) / float64(l.size)
	}
	return mean
}

// smooth gives each layer that is on the weight of greatest evidence.
func (q *quadratic) smooth(layers []layer) {
	// Relative to the information, these run from hardly any penalty to a field that is all but constant.
	const least, start, most = 1e-6, 1, 1e5
	units := make([]float64, len(layers))
	for k := range layers {
		l := &layers[k]
		units[k] = q.meanInformation(*l) * float64(l.size/l.dim) / (q.dispersion * l.trace)
		if l.off = l.off || !(units[k] > 0); l.weight == 0 {
			l.weight = start * units[k]
		}
	}
	best := q.solve(layers).evidence
	for k := range layers {
		l := &layers[k]
		try := func(factor float64) bool {
			before := l.weight
			if l.weight *= factor; !l.off && (factor > 1 || l.weight >= max(l.least, least*units[k])) && (factor < 1 || l.weight < most*units[k]) {
				if evidence := q.solve(layers).evidence; evidence > best+0.2 { // less is not worth another step
					best = evidence
					return true
				}
			}
			l.weight = before
			return false
		}
		for _, factor := range []float64{4, 2} {
			if !try(factor) {
				if factor = 1 / factor; !try(factor) {
					continue
				}
			}
			for (factor > 3 || factor < 0.3) && try(factor) {
			}
		}
	}
}

// worthwhile is the evidence that a layer must add. Where nothing varies, twice that is 0 or χ² with
// one degree of freedom at even odds, so about one layer in a hundred passes by chance.
const worthwhile = 2.7

// leastShare is the share of all the evidence that a layer must add. Beside a strong flow, the model's own misfit yields less than this.
const leastShare = 0.03

// prune turns off the layers that add too little evidence, the weakest first.
func (q *quadratic) prune(layers []layer) {
	for {
		all := q.solve(layers).evidence
		weakest, most := -1, min(all-worthwhile, (1-leastShare)*all)
		for k := range layers {
			if l := &layers[k]; !l.off {
				l.off = true
				if evidence := q.solve(layers).evidence; evidence >= most {
					weakest, most = k, evidence
				}
				l.off = false
			}
		}
		if weakest < 0 {
			return
		}
		layers[weakest].off = true
		q.smooth(layers)
	}
}

// boundedStep returns the step to the minimum, damped until no coordinate of the constant model
// moves by more than its typical size, and no coefficient of a layer by more than its reach.
func (q quadratic) boundedStep(layers []layer) []float64 {
	q.damping = slices.Clone(q.damping)
	for tries, extra := 0, 1.0; tries < 40; tries++ {
		step := q.solve(layers).step
		isLong := step == nil || floats.Norm(step[:len(q.damping)], math.Inf(1)) > 1
		isWild := step == nil || slices.ContainsFunc(layers, func(l layer) bool {
			return !l.off && q.restraint < 100 && floats.Norm(step[l.first:][:l.size], math.Inf(1)) > l.reach
		})
		switch {
		case isWild:
			q.restraint = max(0.001, 4*q.restraint)
		case !isLong:
			return step
		}
		if isLong {
			floats.AddConst(extra, q.damping)
			extra *= 4
		}
	}
	return nil
}

// fall returns how much a step lowers the quadratic with its penalty, in log-likelihood over the dispersion.
func (q *quadratic) fall(layers []layer, step []float64) float64 {
	rise := floats.Dot(q.gradient, step) + floats.Dot(step, q.times(step))/2
	return penalty(layers, q.x) - penalty(layers, floats.AddTo(make([]float64, len(step)), q.x, step)) - rise/q.dispersion
}

// times returns the damped information times a vector.
func (q *quadratic) times(v []float64) []float64 {
	product := make([]float64, len(v))
	for i := range product {
		if product[i] = floats.Dot(q.information.Row(i), v); i < len(q.damping) {
			product[i] += q.damping[i] * v[i]
		}
	}
	return product
}

// learn corrects the information by the change in the gradient over a step, as BFGS does. Powell's
// rule keeps it positive definite where the likelihood curves less than it said, or the wrong way.
func (q *quadratic) learn(step, change []float64) {
	expected := make([]float64, len(step))
	for i := range expected {
		if expected[i] = floats.Dot(q.information.Row(i), step); i < len(q.damping) {
			change[i] -= q.damping[i] * step[i]
		}
	}
	said, found := floats.Dot(step, expected), floats.Dot(step, change)
	if !(said > 0) {
		return
	}
	if found < said/5 {
		share := 0.8 * said / (said - found)
		floats.Scale(share, change)
		floats.AddScaled(change, 1-share, expected)
		found = said / 5
	}
	for i := range step {
		floats.AddScaled(q.information.Row(i), change[i]/found, change)
		floats.AddScaled(q.information.Row(i), -expected[i]/said, expected)
	}
}

// covariance returns the inverse of the penalised information, which is 0 for a layer that is off.
func (s solution) covariance() *linalg.Matrix {
	n := len(s.unknowns)
	inverse, all := linalg.New(n, n), linalg.New(len(s.step), len(s.step))
	for i := range n {
		inverse.Set(i, i, 1)
	}
	linalg.ForwardSolve(s.root, inverse)
	linalg.BackSolve(s.root, inverse)
	for a, i := range s.unknowns {
		for b, j := range s.unknowns {
			all.Set(i, j, inverse.At(a, b))
		}
	}
	return all
}

// withBias returns a covariance of the unknowns with half the square of a bias added, which puts the bias well inside a 95% region. The shear's
// curvature says how far the model's own dislike of shear has pulled the flows toward a constant.
func (q quadratic) withBias(layers []layer, covariance *linalg.Matrix) *linalg.Matrix {
	own, n, squared := len(q.damping), len(q.x), covariance.Transpose()
	flows := q.x[own:]
	// The bias is the step that the pull alone would cause, without the shear's curvature and with the constant model held.
	q.x, q.gradient, q.information, q.damping = make([]float64, n), make([]float64, n), q.information.Transpose(), slices.Repeat([]float64{1e12}, own)
	for i := own; i < n; i++ {
		q.gradient[i] = floats.Dot(q.shear.Row(i)[own:], flows)
		floats.Sub(q.information.Row(i)[own:], q.shear.Row(i)[own:])
	}
	bias := q.solve(layers).step
	for i, b := range bias {
		floats.AddScaled(squared.Row(i), b/2, bias)
	}
	return squared
}
