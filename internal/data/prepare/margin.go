package prepare

// The transforms that are fitted to the distribution of all the values together.

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// fitPower returns the exponent, to two decimals, that makes the values most like a sample from one normal
// distribution, censored as they are. That is the criterion of Box and Cox, with the Jacobian.
func fitPower(d dataset.Data, offset float64) float64 {
	const mostRows = 5000
	rows := make([]int32, d.Len())
	for i := range rows {
		rows[i] = int32(i)
	}
	if len(rows) > mostRows { // evenly spaced order statistics
		slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(d.Value[a], d.Value[b]) })
		for i := range mostRows {
			rows[i] = rows[int64(2*i+1)*int64(len(rows))/(2*mostRows)]
		}
		d = d.Rows(rows[:mostRows])
	}
	logLikelihood := func(power float64) (sum float64) {
		t, powers, least := transform{Kind: anyPower, Power: power, Offset: offset}, d, math.Inf(1)
		powers.Value = make([]float64, d.Len())
		for i, y := range d.Value {
			if powers.Value[i] = t.forward(y); powers.Value[i] > 0 {
				least = min(least, powers.Value[i])
			}
		}
		mean, sd := CensoredMoments(powers)
		for i, v := range powers.Value {
			if z := (v - mean) / sd; d.IsCensored(i) {
				sum += math.Log(normalBelow(z))
			} else {
				sum += t.logSlope(v, least) - z*z/2 - math.Log(sd)
			}
		}
		return sum
	}
	low, high := int(100*leastPower), int(100*greatestPower)
	for low < high { // the likelihood has one peak
		if middle := (low + high) / 2; logLikelihood(float64(middle+1)/100) > logLikelihood(float64(middle)/100) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return float64(low) / 100
}

// fitNormalScores gives scores to values that lie about scoreGap apart on the normal scale, with at least fewestBetween
// readings from one to the next. So the transform is smooth enough to have a slope, and a recipe stays short.
// Equal values share the score of their middle rank, but a limit has the score of its whole share.
// Least is the least value that the transform will meet.
func fitNormalScores(d dataset.Data, least float64) (transform, error) {
	const scoreGap, fewestBetween = 0.25, 5
	t, values, limits := transform{Kind: normalScores}, slices.Sorted(slices.Values(d.Value)), 0
	for i, v := range d.Value {
		if d.IsCensored(i) && v != values[0] {
			return t, fault.Unsupported.Errorf("normal scores need one limit for all the censored readings, with no reading below it: take a root or a power instead")
		} else if d.IsCensored(i) {
			limits++
		}
	}
	ranked := 0 // up to the last value that has a score
	for first, next := 0, 0; first < len(values); first = next {
		for next < len(values) && values[next]-values[first] <= 1e-12*(values[len(values)-1]-values[0]) {
			next++
		}
		rank := float64(first+next) / 2
		if first == 0 && limits > 0 && next < len(values) {
			rank = float64(next)
		}
		score := -math.Sqrt2 * math.Erfcinv(2*rank/float64(len(values)))
		if first == 0 || next == len(values) || score >= t.Scores[len(t.Scores)-1]+scoreGap && min(next-ranked, len(values)-next) >= fewestBetween {
			t.Values, t.Scores, ranked = append(t.Values, values[first]), append(t.Scores, score), next
		}
	}
	if len(t.Values) < 2 {
		return t, fault.TooFewData.Errorf("all the values are equal, so they have no normal scores")
	}
	if least >= 0 {
		t.Floor = new(0.0)
	}
	return t, nil
}

// alongKnots evaluates the function that is linear between some knots, and keeps its slope beyond the ends.
func alongKnots(from, to []float64, at float64) (value, slope float64) {
	k, _ := slices.BinarySearch(from[1:len(from)-1], at-1e-9*(from[len(from)-1]-from[0])) // so that rounding cannot pick the side of a knot
	slope = (to[k+1] - to[k]) / (from[k+1] - from[k])
	return to[k] + slope*(at-from[k]), slope
}
