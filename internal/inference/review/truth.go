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
		for _, p := range truth.Params {
			if !isMatched || p.Path != (param.Path{Term: match, Name: e.Parameter}) {
				continue
			}
			if slices.Contains(universal, p.Role) || truth.terms[match].Family == fitted.terms[term].Family {
				values[i] = &p.In(truth.Theta)[place(e.Index, truth.Dim)]
			}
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
	matches, taken := map[int]int{-1: -1}, map[int]bool{}
	for range min(len(fitted.terms), len(truth.terms)) {
		least, term, match := math.Inf(1), 0, 0
		for i := range fitted.terms {
			_, isMatched := matches[i]
			for j := range truth.terms {
				if d := dissimilarity(fitted, truth, i, j); !isMatched && !taken[j] && d < least {
					least, term, match = d, i, j
				}
			}
		}
		matches[term], taken[match] = match, true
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
