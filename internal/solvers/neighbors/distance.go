package neighbors

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Distance returns how far a row is from p by the first measure, in a unit of the query's own.
func (q *Query) Distance(p form.Point, row int32) float64 {
	s := &q.sources[0]
	from, to := q.finder.locate(s.Measure, p), q.finder.locate(s.Measure, q.finder.points[row])
	q.follow(s, &p)
	for axis, slant := range q.slant[:3] {
		to[axis] -= (to[3] - from[3]) * slant
	}
	return math.Sqrt(squaredDistance(&from, &to, 1))
}
