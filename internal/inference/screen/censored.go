package screen

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// censoredOutliers finds the wild readings of censored data, given their original values. The core of a storm lies
// far from its neighbours and from its station's usual reading, and yet is what matters most. So only the few
// highest readings can be wild, and only if they are ten times as far above the least as any other.
func censoredOutliers(d dataset.Data, original []float64) (wild []Outlier) {
	const gap, fewestExact = 10, 20
	rows := d.RowsWhere(func(i int) bool { return !d.Censored[i] })
	slices.SortFunc(rows, func(i, j int32) int { return cmp.Or(cmp.Compare(original[j], original[i]), cmp.Compare(i, j)) })
	least, count, total := slices.Min(original), 0, 0.0
	for k := 1; k <= 1+len(rows)/100 && len(rows) >= fewestExact; k++ {
		if original[rows[k-1]]-least > gap*(original[rows[k]]-least) {
			count = k
		}
	}
	for _, row := range rows {
		total = math.Hypot(total, original[row]-least)
	}
	for _, row := range rows[:count] {
		wild = append(wild, Outlier{Row: int(row), Share: math.Pow((original[row]-least)/total, 2)})
	}
	return wild
}
