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
	cache  *lagCache // may be nil
	points []form.Point
	slack  float64 // within which two times are the same
	jitter float64 // the largest so far
	added  float64 // to the nugget, in the last block

	members, targets []form.Point  // of the last block, with time counted from its origin
	from             float64       // that origin
	factor           linalg.Matrix // U, where UᵀU is the members' covariance
	cross            linalg.Matrix // U⁻ᵀK for their covariance K with the targets, or else the weights
	weighted         bool
	variances        []float64
	values           linalg.Matrix // a row for each member, and a column for each thing to krige
	whitened         bool          // whether the values have been multiplied by U⁻ᵀ
	censoring

	products linalg.Matrix
	across   linalg.Matrix // K, transposed
	both     []form.Point  // the members and then the targets
	rows     []int32       // 0, 1, 2, …
}

// solve kriges the values to some targets, and passes the results to visit as [Kriger.krige] describes.
func (s *solver) solve(at []form.Point, targets []int32, visit func(int, []float64, float64)) error {
	if s.update(&s.targets, at, targets) {
		if err := s.relate(); err != nil {
			return err
		}
	} else if !s.weighted && !s.whitened && len(s.members) > 0 {
		linalg.BackSolve(&s.factor, &s.cross)
		s.weighted = true
	}
	if !s.weighted && !s.whitened {
		linalg.ForwardSolve(&s.factor, &s.values)
		s.whitened = true
	}
	s.products.Reset(len(targets), s.values.Cols)
	linalg.SubMulT(&s.products, &s.cross, &s.values)
	for j, target := range targets {
		floats.Scale(-1, s.products.Row(j))
		visit(int(target), s.products.Row(j), s.variances[j])
	}
	return nil
}

// locate moves the kernel to the members and the targets, and returns their rows.
func (s *solver) locate() (members, targets []int32, err error) {
	if s.both = append(append(s.both[:0], s.members...), s.targets...); len(s.rows) < len(s.both) {
		s.rows = node.Rows(2 * len(s.both))
	}
	if s.cache != nil {
		s.cache.locate(s.both)
	}
	return s.rows[:len(s.members)], s.rows[len(s.members):len(s.both)], s.kernel.Locate(s.both)
}

// block is the kernel's Block, through the cache where that can help.
func (s *solver) block(rows, cols []int32, out *linalg.Matrix) {
	if s.cache.covers(rows) {
		s.cache.block(s.kernel, rows, cols, out)
	} else {
		s.kernel.Block(rows, cols, out)
	}
}

// update sets kept to the picked points, with time counted from the block's origin, and reports whether
// that changed it.
func (s *solver) update(kept *[]form.Point, points []form.Point, picks []int32) bool {
	same := len(*kept) == len(picks)
	for i := 0; same && i < len(picks); i++ {
		p, q := &points[picks[i]], &(*kept)[i]
		same = p.X == q.X && p.Y == q.Y && p.Z == q.Z && math.Abs(p.T-s.from-q.T) <= s.slack
	}
	if same {
		return false
	}
	*kept = (*kept)[:0]
	for _, pick := range picks {
		*kept = append(*kept, points[pick].Sub(form.Point{T: s.from}))
	}
	return true
}

// condition factors the covariance of some observations. The censored ones are replaced by pseudo-readings,
// which depend on the residuals of them all.
func (s *solver) condition(members []int32, residuals []float64) error {
	if s.from = 0; s.kernel.IsTimeInvariant() && len(members) > 0 {
		s.from = s.points[members[0]].T
	}
	wasCensored := s.anyCensored
	if s.mark(members); !s.update(&s.members, s.points, members) && !wasCensored && !s.anyCensored {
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
		s.block(rows, nil, u)
		s.kernel.AddNugget(u)
		for i := range members {
			u.Set(i, i, u.At(i, i)+jitter*variance)
		}
		if s.anyCensored && !s.replaceCensored(u, members, residuals) {
			continue
		}
		if linalg.Cholesky(u, max(1e-11, jitter/4)*variance) {
			s.jitter, s.added = max(s.jitter, jitter), jitter*variance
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
	s.kernel.Diag(targets, s.variances)
	if v.Reset(n, len(targets)); n == 0 {
		return nil
	}
	// The kernel is quickest along a row, and the members are the many.
	s.across.Reset(len(targets), n)
	s.block(targets, members, &s.across)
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

// load conditions on some observations, and takes their entries of each column as the values. The first has the residuals.
func (s *solver) load(members []int32, columns [][]float64) error {
	if err := s.condition(members, columns[0]); err != nil {
		return err
	}
	s.clearValues(len(columns))
	for c, column := range columns {
		for i, member := range members {
			s.values.Set(i, c, column[member])
		}
	}
	for i := 0; s.anyCensored && i < len(members); i++ {
		s.values.Set(i, 0, s.pseudo[i])
	}
	return nil
}

func (s *solver) clearValues(columns int) {
	s.values.Reset(len(s.members), columns)
	s.whitened = false
}

// gram returns YᵀK⁻¹Y in row order, for the members' entries Y of some columns.
func (s *solver) gram(members []int32, columns [][]float64) ([]float64, error) {
	if err := s.load(members, columns); err != nil {
		return nil, err
	}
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
