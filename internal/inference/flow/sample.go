package flow

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// sample is a cheap likelihood that comes with its information: the densities of a few thousand readings, each given
// a few neighbours. With m the derivative of a reading's conditional mean in standard deviations, v that of the log of
// its conditional variance and e its standardised error, the score is e·m + (e² − 1)·v/2 and the information mmᵀ + vvᵀ/2.
type sample struct {
	*search
	blocks []block
	points []form.Point
	bases  [][]node.Basis // at the points, for each term that has a flow
	share  float64        // of the readings that the blocks stand for

	factor, solved, pulled linalg.Matrix
	ep                     censor.EP
}

// block is some neighbours, and then the reading that is given them.
type block struct {
	place    int       // among those that were drawn
	rows     []int32   // of the sample's points
	values   []float64 // less the mean
	censored []bool    // nil unless some are
	// Each censored neighbour stands as a pseudo-reading with a noise of its own, which [sample.expand] renews.
	limits, noise []float64
}

// newSample keeps only the readings that some blocks use. A reading whose neighbours are all censored says next to nothing of a velocity.
func (s *search) newSample(blocks []neighbors.Block) *sample {
	p := &sample{search: s, bases: make([][]node.Basis, len(s.Flows)), share: float64(len(blocks)) / float64(len(s.Data.Points))}
	p.ep.Tolerance = 0.01
	places := make([]int32, len(s.Data.Points)) // counted from 1
	for place, chosen := range blocks {
		b := block{place: place, rows: chosen.Members, values: dataset.Pick(s.Residuals, chosen.Members)}
		if censored := dataset.Pick(s.Data.Censored(), b.rows); censored != nil && !slices.Contains(censored[:len(censored)-1], false) && len(censored) > 1 {
			continue
		} else if slices.Contains(censored, true) {
			b.censored, b.limits, b.noise = censored, slices.Clone(b.values), make([]float64, len(censored))
		}
		for i, row := range b.rows {
			if places[row] == 0 {
				p.points = append(p.points, s.Data.Points[row])
				places[row] = int32(len(p.points))
			}
			b.rows[i] = places[row] - 1
		}
		p.blocks = append(p.blocks, b)
	}
	for term, flow := range s.Flows {
		if flow != nil {
			p.bases[term] = make([]node.Basis, len(p.points))
			var b node.Basis
			for row, point := range p.points {
				_ = flow.Locate(&b, point) // the winds are the data's own
				p.bases[term][row] = b
				p.bases[term][row].Shares = slices.Clone(b.Shares)
			}
		}
	}
	return p
}

// part is one term at some unknowns.
type part struct {
	node.Kernel
	carried    *node.Carried // the same kernel, if the term has a flow
	term       int
	from, size int // its parameters in the constant model's θ
}

func (p *sample) bind(x []float64, mode form.Mode) (parts []part, nugget float64, ok bool) {
	model, from := p.Space.Model(x[:p.Space.Size]), 0
	for i, term := range model.Terms {
		alone, err := covariance.Compile(kernels.Model{Terms: []kernels.Term{term}}, p.Data.Dim)
		if err != nil {
			return nil, 0, false
		}
		lags, _ := alone.StationaryIn(mode | form.Coarse | form.Nearby)
		own := part{Kernel: lags, term: i, from: from, size: param.Count(alone.Params) - 1}
		if _ = lags.Locate(p.points); mode == form.Differentiable {
			lags.Linearise(own.size)
		}
		if p.bases[i] != nil {
			own.carried = &node.Carried{Lags: lags, Departures: make([]form.Point, len(p.points)), ByDeparture: make([]form.Point, len(p.points))}
			for row := range p.points {
				own.carried.Departures[row] = p.bases[i][row].Times(x[p.starts[i]:])
			}
			own.Kernel = own.carried
		}
		parts, from = append(parts, own), from+own.size
	}
	return parts, max(model.Nugget, 1e-8*p.Space.Shape.Variance()), true
}

// fit is how a block's last reading agrees with its conditional distribution.
type fit struct {
	loss float64 // minus its log density, but for a constant, or minus its log probability if it is censored
	// Its score is byMean·m + byVariance·v. Its information is the square of first·(m + skew·v), plus that of second·v.
	byMean, byVariance, first, skew, second float64
}

// condition factors a block.
func (p *sample) condition(parts []part, nugget float64, b *block, renew bool) fit {
	n, u := len(b.rows), &p.factor
	u.Reset(n, n+1)
	for _, term := range parts {
		term.Block(b.rows, nil, u)
	}
	for i := range n {
		u.Data[i*u.Stride+i] += nugget
	}
	if renew && b.censored != nil {
		if copy(b.values, b.limits); !p.ep.PseudoReadings(u, b.values[:n-1], b.censored[:n-1], b.noise[:n-1]) {
			return fit{loss: math.Inf(1)}
		}
	}
	for i, value := range b.values {
		if u.Data[i*u.Stride+n] = value; b.noise != nil {
			u.Data[i*u.Stride+i] += b.noise[i]
		}
	}
	if !linalg.Cholesky(u, 1e-12*u.At(n-1, n-1)) {
		return fit{loss: math.Inf(1)}
	}
	e := u.At(n-1, n)
	if b.censored != nil && b.censored[n-1] {
		log, mean, variance := censor.Below(e)
		return fit{loss: -log, byMean: mean, byVariance: mean * e / 2, first: math.Sqrt(max(0, 1-variance)), skew: e / 2}
	}
	return fit{loss: math.Log(u.At(n-1, n-1)) + e*e/2, byMean: e, byVariance: (e*e - 1) / 2, first: 1, second: math.Sqrt2 / 2}
}

// at returns minus the log-likelihood, which is +Inf where it cannot be had.
func (p *sample) at(x []float64) (sum float64) {
	parts, nugget, ok := p.bind(x, form.Tabulated)
	if !ok {
		return math.Inf(1)
	}
	for i := range p.blocks {
		sum += p.condition(parts, nugget, &p.blocks[i], false).loss
	}
	return sum
}

// lossOn is [sample.at] over the readings that another sample has too, with their pseudo-readings renewed.
func (p *sample) lossOn(x []float64, other *sample) (sum float64) {
	parts, nugget, ok := p.bind(x, form.Tabulated)
	if !ok {
		return math.Inf(1)
	}
	for i := range p.blocks {
		if _, shared := slices.BinarySearchFunc(other.blocks, p.blocks[i].place, func(b block, place int) int { return b.place - place }); shared {
			sum += p.condition(parts, nugget, &p.blocks[i], true).loss
		}
	}
	return sum
}

// expand returns the same with its quadratic.
func (p *sample) expand(x []float64) (sum float64, q *quadratic) {
	parts, nugget, ok := p.bind(x, form.Differentiable)
	if !ok {
		return math.Inf(1), nil
	}
	size, own := len(x), p.Space.Size
	q = &quadratic{x: x, gradient: make([]float64, size), information: linalg.New(size, size)}
	jacobian := p.Space.Jacobian(x[:own])
	newSlope := func() slope {
		return slope{make([]float64, size), make([]float64, len(p.Space.Shape.Theta)), make([]float64, len(parts))}
	}
	m, v, total, squares := newSlope(), newSlope(), newSlope(), squares{sum: q.information}
	var seen, expected float64 // the squares of the flows' scores
	for i := range p.blocks {
		b := &p.blocks[i]
		f := p.condition(parts, nugget, b, true)
		if sum += f.loss; !(f.loss < math.Inf(1)) {
			return math.Inf(1), nil
		}
		n := len(b.rows)
		p.solved.Reset(n, 2) // the neighbours' values over their covariance, and the weights of the standardised error
		for i := range n - 1 {
			p.solved.Set(i, 0, p.factor.At(i, n))
		}
		p.solved.Set(n-1, 1, 1)
		linalg.BackSolve(&p.factor, &p.solved)
		p.pull(parts, b.rows, 0, jacobian, m)
		p.pull(parts, b.rows, 1, jacobian, v)
		total.addScaled(-f.byMean, m)
		total.addScaled(-f.byVariance, v)
		for i, mi := range m.byUnknown {
			if vi := v.byUnknown[i]; mi != 0 || vi != 0 {
				first, second, score := f.first*(mi+f.skew*vi), f.second*vi, f.byMean*mi+f.byVariance*vi
				if squares.note(i, first, second); i >= own {
					seen, expected = seen+score*score, expected+(first*first+second*second)
				}
			}
		}
		squares.add(1)
	}
	q.shear = linalg.New(size, size)
	squares.sum = q.shear
	for _, term := range parts {
		if term.carried != nil && total.byShear[term.term] > 0 {
			p.addShear(term, total.byShear[term.term], p.Space.Theta(x[:own]), jacobian, &squares)
		}
	}
	mirror(q.information)
	mirror(q.shear)
	floats.Add(q.information.Data, q.shear.Data)
	if q.gradient, q.dispersion, q.damping = total.byUnknown, 1, p.folds(x, total.byTheta); seen > expected {
		q.dispersion = seen / expected
	}
	return sum, q
}

// squares adds the outer products of two sparse vectors at a time to the lower triangle of a matrix.
type squares struct {
	sum           *linalg.Matrix
	at            []int // increasing
	first, second []float64
}

func (s *squares) note(at int, first, second float64) {
	s.at, s.first, s.second = append(s.at, at), append(s.first, first), append(s.second, second)
}

// add takes the vectors that were noted, and starts two others.
func (s *squares) add(weight float64) {
	for a, i := range s.at {
		row, x, y, first, second := s.sum.Row(i), weight*s.first[a], weight*s.second[a], s.first[:a+1], s.second[:a+1]
		for k, j := range s.at[:a+1] {
			row[j] += x*first[k] + y*second[k]
		}
	}
	s.at, s.first, s.second = s.at[:0], s.first[:0], s.second[:0]
}

// addDense adds the outer product of one vector that is mostly zeros.
func (s *squares) addDense(weight float64, vector []float64) {
	for i, entry := range vector {
		if entry != 0 {
			s.note(i, entry, 0)
		}
	}
	s.add(weight)
}

// mirror copies a matrix's lower triangle to its upper one.
func mirror(m *linalg.Matrix) {
	for i := range m.Rows {
		for j := range i {
			m.Set(j, i, m.At(i, j))
		}
	}
}

// addShear adds a curvature that the information lacks. A field that a fluid carries keeps its correlation across a shear,
// where the model loses some. So the loss rises with the shear ΔᵀΛ⁻¹Δ, at the rate byShear in its logarithm,
// and gains the shear's own Hessian, 2·rᵀΛ⁻¹r for r = δΔ − δΛ·Λ⁻¹Δ. That is taken from a few hundred pairs.
func (p *sample) addShear(term part, byShear float64, theta []float64, jacobian [][]float64, squares *squares) {
	const pairs = 300
	spread, _ := p.Space.Shape.Find(term.term, param.Spread)
	dim, shear, bases := p.Data.Dim, 0.0, p.bases[term.term]
	root := linalg.Power(spread.In(theta), dim, -0.5)
	each := func(visit func(a, b int32, whitened []float64)) {
		for k := range min(pairs, len(p.blocks)) {
			rows := p.blocks[k*len(p.blocks)/min(pairs, len(p.blocks))].rows
			a, b := rows[len(rows)-1], rows[k%len(rows)]
			visit(a, b, linalg.Apply(root, term.carried.Departures[a].Sub(term.carried.Departures[b]).Space(dim)))
		}
	}
	each(func(_, _ int32, whitened []float64) { shear += floats.Dot(whitened, whitened) })
	if !(shear > 0) {
		return
	}
	r := make([]float64, squares.sum.Rows)
	each(func(a, b int32, whitened []float64) {
		slip := linalg.Apply(root, whitened)
		for axis := range slices.Chunk(root, dim) {
			bases[a].Pull(form.Lag(axis, 0), r[p.starts[term.term]:])
			bases[b].Pull(form.Lag(axis, 0).Times(-1), r[p.starts[term.term]:])
			for k, row := range jacobian {
				for i, change := range spread.In(row) {
					r[k] -= axis[i/dim] * change * slip[i%dim]
				}
			}
			squares.addDense(2*byShear/shear, r)
			clear(r)
		}
	})
}

// slope is a derivative by the unknowns, by the constant model's θ, and by the logarithm of each term's shear.
type slope struct{ byUnknown, byTheta, byShear []float64 }

func (s slope) addScaled(factor float64, other slope) {
	floats.AddScaled(s.byUnknown, factor, other.byUnknown)
	floats.AddScaled(s.byTheta, factor, other.byTheta)
	floats.AddScaled(s.byShear, factor, other.byShear)
}

// pull sets a slope to that of aᵀKb, where a is a column of solved and b is its last.
func (p *sample) pull(parts []part, rows []int32, column int, jacobian [][]float64, out slope) {
	n, trace, solved, stride := len(rows), 0.0, p.solved.Data, p.solved.Stride
	p.pulled.Reset(n, n)
	for i := range n {
		row, a, b := p.pulled.Row(i), solved[i*stride+column], solved[i*stride+1]
		for j := i + 1; j < n; j++ {
			row[j] = a*solved[j*stride+1] + b*solved[j*stride+column]
		}
		row[i], trace = a*b, trace+a*b
	}
	clear(out.byUnknown)
	clear(out.byTheta)
	out.byTheta[len(out.byTheta)-1] = trace
	for _, term := range parts {
		term.Pull(rows, nil, &p.pulled)
		if term.Drain(out.byTheta[term.from:][:term.size]); term.carried != nil {
			out.byShear[term.term] = term.carried.DrainShear()
			for _, row := range rows {
				p.bases[term.term][row].Pull(term.carried.ByDeparture[row], out.byUnknown[p.starts[term.term]:])
				term.carried.ByDeparture[row] = form.Point{}
			}
		}
	}
	for k, row := range jacobian {
		out.byUnknown[k] = floats.Dot(row, out.byTheta)
	}
}
