package review

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

// compiled is a model together with its parameter vector.
type compiled struct {
	*covariance.Model
	terms []kernels.Term
}

// universal lists the roles that mean the same in every family.
var universal = []param.Role{param.Variance, param.Velocity, param.Anisotropy, param.Nugget}

// trueValues returns what each estimate should have been, or nil where the truth has no such number.
func trueValues(estimates []uncertainty.Estimate, fitted, truth compiled) []*float64 {
	matches := matchTerms(fitted, truth)
	values := make([]*float64, len(estimates))
	for i, e := range estimates {
		term := *cmp.Or(e.Term, new(-1))
		match, isMatched := matches[term]
		if isMatched && term >= 0 {
			if wind, isOfWind := matchWinds(fitted, truth, term, match)[e.Path()]; isOfWind {
				if wind != nil {
					values[i] = &wind[place(e.Index, truth.Dim)]
				}
				continue
			}
		}
		for _, p := range truth.Params {
			if !isMatched || p.Path != (param.Path{Term: match, Name: e.Parameter}) {
				continue
			}
			if slices.Contains(universal, p.Role) || isSameKind(truth.terms[match], fitted.terms[term]) {
				values[i] = &p.In(truth.Theta)[place(e.Index, truth.Dim)]
			}
		}
	}
	return values
}

// isSameKind reports whether two terms are of one family and, if they are mixtures, of one law.
func isSameKind(a, b kernels.Term) bool {
	x, y := covariance.TemplateOf(a), covariance.TemplateOf(b)
	return x.Family == y.Family && x.Scale == y.Scale
}

// matchWinds gives the parameters of each wind of a fitted mixture the values of a true wind, the nearest pairs first.
// A wind that is left over gets nil. The true weights are scaled to the sum of the fitted ones.
func matchWinds(fitted, truth compiled, term, match int) map[param.Path][]float64 {
	ours, theirs, values := fitted.Winds(term), truth.Winds(match), map[param.Path][]float64{}
	var ourSum, theirSum float64
	for _, w := range ours {
		values[w.Weight.Path], values[w.Velocity.Path], values[w.Spread.Path] = nil, nil, nil
		ourSum += w.Weight.In(fitted.Theta)[0]
	}
	for _, w := range theirs {
		theirSum += w.Weight.In(truth.Theta)[0]
	}
	for i, j := range pair(len(ours), len(theirs), func(i, j int) float64 {
		return floats.Distance(ours[i].Velocity.In(fitted.Theta), theirs[j].Velocity.In(truth.Theta), 2)
	}) {
		values[ours[i].Weight.Path] = []float64{theirs[j].Weight.In(truth.Theta)[0] * ourSum / theirSum}
		values[ours[i].Velocity.Path] = theirs[j].Velocity.In(truth.Theta)
		if theirs[j].Spread.Size > 0 {
			values[ours[i].Spread.Path] = theirs[j].Spread.In(truth.Theta)
		}
	}
	return values
}

// place returns where an entry of a vector or a matrix lies among its numbers.
func place(index []int, dim int) (k int) {
	for _, i := range index {
		k = k*dim + i
	}
	return k
}

// matchTerms gives each fitted term the true one that it stands for, while any is left.
// A fit orders its terms in its own way, so the most alike are paired first.
func matchTerms(fitted, truth compiled) map[int]int {
	matches := pair(len(fitted.terms), len(truth.terms), func(i, j int) float64 { return dissimilarity(fitted, truth, i, j) })
	matches[-1] = -1
	return matches
}

// pair matches the items of two lists, the nearest first, while both have any left.
func pair(ours, theirs int, distance func(i, j int) float64) map[int]int {
	matches, taken := map[int]int{}, map[int]bool{}
	for range min(ours, theirs) {
		least, item, match := math.Inf(1), 0, 0
		for i := range ours {
			_, isMatched := matches[i]
			for j := range theirs {
				if d := distance(i, j); !isMatched && !taken[j] && d < least {
					least, item, match = d, i, j
				}
			}
		}
		matches[item], taken[match] = match, true
	}
	return matches
}

// dissimilarity sums the relative gaps between term i of a and term j of b, each at most 1.
// Another family counts for more than all of them.
func dissimilarity(a, b compiled, i, j int) (sum float64) {
	roles := []param.Role{param.Variance, param.Range, param.TimeRange, param.Velocity}
	for _, role := range roles {
		x, y := a.Values(i, role), b.Values(j, role)
		switch size := floats.Norm(x, 2) + floats.Norm(y, 2); {
		case size == 0:
		case len(x) == len(y):
			sum += floats.Distance(x, y, 2) / size
		default:
			sum++
		}
	}
	if a.terms[i].Family != b.terms[j].Family {
		sum += float64(len(roles) + 1)
	}
	return sum
}
