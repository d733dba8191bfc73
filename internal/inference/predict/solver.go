package predict

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// batchSize is the number of targets that are solved at once.
const batchSize = 128

// jitters are the shares of the variance that are added to the nugget, in turn, until a matrix factors.
var jitters = [...]float64{0, 1e-10, 1e-8, 1e-6}

// solver kriges one block after another. Under a time-invariant model, a block that is the
// last one moved in time keeps its factor, and its weights too if the targets moved along.
// That makes a sweep through a panel as cheap as a moving average.
type solver struct {
	kernel *covariance.Kernel
	points []form.Point
	slack  float64 // within which two times are the same
	jitter float64 // the largest so far

	members, targets []form.Point  // of the last block, with time counted from its origin
	factor           linalg.Matrix // U, where UᵀU is the members' covariance
	cross            linalg.Matrix // U⁻ᵀK for their covariance K with the targets, or else the weights
	weighted         bool
	variances        []float64

	values, products linalg.Matrix
	across           linalg.Matrix // K, transposed
	both             []form.Point  // the members and then the targets
	rows             []int32       // 0, 1, 2, …
}

// solve passes the results for some targets to visit, as [Kriger.krige] describes.
func (s *solver) solve(members []int32, at []form.Point, targets []int32, columns [][]float64, visit func(int, []float64, float64)) error {
	if len(members) == 0 {
		s.members = nil
		s.update(&s.targets, at, targets, 0)
		err := s.relate()
		for j := 0; err == nil && j < len(targets); j++ {
			visit(int(targets[j]), make([]float64, len(columns)), s.variances[j])
		}
		return err
	}
	if err := s.condition(members); err != nil {
		return err
	}
	if s.update(&s.targets, at, targets, s.origin(members)) {
		if err := s.relate(); err != nil {
			return err
		}
	} else if !s.weighted {
		linalg.BackSolve(&s.factor, &s.cross)
		s.weighted = true
	}
	if s.gather(members, columns); !s.weighted {
		linalg.ForwardSolve(&s.factor, &s.values)
	}
	s.products.Reset(len(targets), len(columns))
	linalg.SubMulT(&s.products, &s.cross, &s.values)
	for j, target := range targets {
		floats.Scale(-1, s.products.Row(j))
		visit(int(target), s.products.Row(j), s.variances[j])
	}
	return nil
}

// origin returns the time from which a block is measured: its own first, if the model allows the shift.
func (s *solver) origin(members []int32) float64 {
	if s.kernel.IsTimeInvariant() {
		return s.points[members[0]].T
	}
	return 0
}

// locate moves the kernel to the members and the targets, and returns their rows.
func (s *solver) locate() (members, targets []int32, err error) {
	if s.both = append(append(s.both[:0], s.members...), s.targets...); len(s.rows) < len(s.both) {
		s.rows = node.Rows(2 * len(s.both))
	}
	return s.rows[:len(s.members)], s.rows[len(s.members):len(s.both)], s.kernel.Locate(s.both)
}

// update sets kept to the picked points, with time counted from origin, and reports whether
// that changed it.
func (s *solver) update(kept *[]form.Point, points []form.Point, picks []int32, origin float64) bool {
	same := len(*kept) == len(picks)
	for i := 0; same && i < len(picks); i++ {
		p, q := &points[picks[i]], &(*kept)[i]
		same = p.X == q.X && p.Y == q.Y && p.Z == q.Z && math.Abs(p.T-origin-q.T) <= s.slack
	}
	if same {
		return false
	}
	*kept = (*kept)[:0]
	for _, pick := range picks {
		*kept = append(*kept, points[pick].Sub(form.Point{T: origin}))
	}
	return true
}

// condition factors the covariance of some observations.
func (s *solver) condition(members []int32) error {
	if !s.update(&s.members, s.points, members, s.origin(members)) {
		return nil
	}
	s.targets = s.targets[:0]
	rows, _, err := s.locate()
	if err != nil {
		return err
	}
	u, variance := &s.factor, s.kernel.Variance()
	for _, jitter := range jitters {
		u.Reset(len(members), len(members))
		s.kernel.Observations(rows, u)
		for i := range members {
			u.Set(i, i, u.At(i, i)+jitter*variance)
		}
		if linalg.Cholesky(u, max(1e-11, jitter/4)*variance) {
			s.jitter = max(s.jitter, jitter)
			return nil
		}
	}
	s.members = nil
	return likelihood.ErrSingular
}

// relate whitens the covariance between the members and the targets.
func (s *solver) relate() error {
	members, targets, err := s.locate()
	if err != nil {
		return err
	}
	n, v := len(members), &s.cross
	s.variances, s.weighted = append(s.variances[:0], make([]float64, len(targets))...), false
	if s.kernel.Diag(targets, s.variances); n == 0 {
		return nil
	}
	// The kernel is quickest along a row, and the members are the many.
	s.across.Reset(len(targets), n)
	s.kernel.Block(targets, members, &s.across)
	v.Reset(n, len(targets))
	for j := range targets {
		for i, covariance := range s.across.Row(j) {
			v.Data[i*v.Stride+j] = covariance
		}
	}
	linalg.ForwardSolve(&s.factor, v)
	variances := s.variances
	for i := range n {
		for j, x := range v.Row(i)[:len(variances)] {
			variances[j] -= x * x
		}
	}
	for j, variance := range variances {
		variances[j] = max(variance, 0)
	}
	return nil
}

// gather copies the members' entries of each column.
func (s *solver) gather(members []int32, columns [][]float64) {
	s.values.Reset(len(members), len(columns))
	for c, column := range columns {
		for i, member := range members {
			s.values.Set(i, c, column[member])
		}
	}
}

// gram returns YᵀK⁻¹Y in row order, for the members' entries Y of some columns.
func (s *solver) gram(members []int32, columns [][]float64) ([]float64, error) {
	if err := s.condition(members); err != nil {
		return nil, err
	}
	s.gather(members, columns)
	linalg.ForwardSolve(&s.factor, &s.values)
	var gram []float64
	whitened := s.values.Transpose()
	for a := range columns {
		for b := range columns {
			gram = append(gram, floats.Dot(whitened.Row(a), whitened.Row(b)))
		}
	}
	return gram, nil
}
