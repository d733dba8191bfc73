package neighbors

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Distance returns how far a row is from p by the first measure, in a unit of the query's own.
func (q *Query) Distance(p form.Point, row int32) float64 {
	m := q.sources[0].Measure
	from, to := q.finder.locate(m, p), q.finder.locate(m, q.finder.points[row])
	return math.Sqrt(squaredDistance(&from, &to, 1))
}
