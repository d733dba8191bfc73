package screen

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
)

// Outlier is a reading that stands apart from all the others, even allowing for the weight of their tail.
type Outlier struct {
	Row     int
	Reading report.Reading
	Share   float64 // its part in the squared departures of all the readings
}

const (
	// harmfulShare is the part of the squared departures from which wild readings can move a fit.
	harmfulShare = 0.02
	// surprise is minus the logarithm of the chance with which the tail of the rest may leave such a gap.
	surprise = 7.5
	// leastDeparture is in root mean squares of the rest. Nothing nearer is wild, however short their tail.
	leastDeparture = 7

	fewestInTail, mostInTail = 8, 800
	mostOutliers             = 1000
)

// outliers looks at each reading in two ways. Its departure from the station's median shows a run of wild
// readings. Its jump from those beside it in time shows one that would be ordinary in another season.
func (r *record) outliers() (wild []Outlier) {
	shares := map[int]float64{}
	departures := lessMedians(slices.Clone(r.values), r.stations, 1)
	setApart(departures, shares)
	if len(r.stations) > 1 || len(r.Sites) == 1 || r.IsContinuous() {
		for row := range shares {
			departures[row] = 0
		}
		const quorum = 5 // readings at one step, whose median is then the weather that they share
		setApart(r.jumps(lessMedians(departures, grouped(r.ticks, r.steps), quorum)), shares)
	}
	for row, share := range shares {
		wild = append(wild, Outlier{Row: row, Share: share})
	}
	slices.SortFunc(wild, func(a, b Outlier) int { return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Row, b.Row)) })
	return wild
}

// lessMedians subtracts from the values the median of their group, if it has enough of them.
func lessMedians(values []float64, groups [][]int32, fewest int) []float64 {
	var own []float64
	for _, rows := range groups {
		if len(rows) < fewest {
			continue
		}
		own = own[:0]
		for _, row := range rows {
			own = append(own, values[row])
		}
		middle := median(own)
		for _, row := range rows {
			values[row] = difference(values[row], middle)
		}
	}
	return values
}

// difference is a − b, and 0 where they differ only by rounding.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= rounding*math.Abs(b) {
		return 0
	}
	return a - b
}

// jumps returns each value less the median of three in a row at its station, which is 0 beside a spike and at a change of level.
func (r *record) jumps(values []float64) []float64 {
	jumps := make([]float64, len(values))
	for _, rows := range r.stations {
		for i := 1; i < len(rows)-1; i++ {
			before, own, after := values[rows[i-1]], values[rows[i]], values[rows[i+1]]
			jumps[rows[i]] = difference(own, max(min(before, after), min(own, max(before, after))))
		}
	}
	return jumps
}

// setApart records the share of each wild departure, in either direction.
func setApart(departures []float64, shares map[int]float64) {
	size, total := max(slices.Max(departures), -slices.Min(departures)), 0.0
	for _, d := range departures {
		total += d / size * (d / size)
	}
	tail := make([]float64, 0, len(departures))
	for _, sign := range []float64{1, -1} {
		tail = tail[:0]
		for _, d := range departures {
			if sign*d > 0 {
				tail = append(tail, sign*d)
			}
		}
		limit, found := wildFrom(tail, departures)
		if !found {
			continue
		}
		for row, d := range departures {
			if sign*d >= limit {
				shares[row] = max(shares[row], d/size*(d/size)/total)
			}
		}
	}
}

// wildFrom returns the least wild value in one tail of the departures, which is the one above the lowest gap
// that the values under it cannot explain. Up to one reading in 50 can be wild. It reorders the tail.
func wildFrom(tail, departures []float64) (limit float64, found bool) {
	most := min(max(3, len(departures)/50), mostOutliers, len(tail)-fewestInTail-1)
	if most < 1 {
		return 0, false
	}
	first := max(0, len(tail)-most-mostInTail-1)
	nth(tail, first)
	top := tail[first:]
	slices.Sort(top)
	for wild := most; wild >= 1; wild-- {
		at := len(top) - wild
		count := min(max((len(tail)-wild)/2, fewestInTail), mostInTail)
		// A gap of under a tenth means nothing, and most are: this spares the fit of a tail to each.
		if top[at] > 1.1*top[at-1] && gapSurprise(top[at-count-1:at], top[at]) > surprise && standsOut(top[at], departures) {
			return top[at], true
		}
	}
	return 0, false
}

// gapSurprise returns minus the logarithm of the chance that a value beyond the last of some sorted ones
// reaches the next. Their excesses over the first are fitted with a generalised Pareto distribution, by
// probability-weighted moments (Hosking and Wallis, 1987). Its shape is raised by two standard errors and
// kept from going negative, so that doubt about the tail counts for the reading.
func gapSurprise(sorted []float64, next float64) float64 {
	floor, last, excesses := sorted[0], sorted[len(sorted)-1], excessesOver(sorted)
	count := float64(len(excesses))
	var mean, weighted float64
	for i, excess := range excesses {
		mean += excess / count
		weighted += excess * (1 - (float64(i)+0.65)/count) / count
	}
	if count < fewestInTail { // the tail is nearly all one value, as in data of a few levels
		mean, weighted, count = last, last/4, float64(len(sorted))
	}
	scale, shape := 2*mean*(weighted/(mean-2*weighted)), 2-mean/(mean-2*weighted)
	if shape < 0 {
		scale = mean
	}
	shape = max(shape+2/math.Sqrt(count), 0.01)
	return math.Log1p(shape*(next-last)/(scale+shape*(last-floor))) / shape
}

// excessesOver returns the amounts by which sorted values exceed the first. Values that are
// tied were rounded, so they are spread evenly down to the level below.
func excessesOver(sorted []float64) (excesses []float64) {
	for low, high := 0, 0; low < len(sorted); low = high {
		for high < len(sorted) && difference(sorted[high], sorted[low]) == 0 {
			high++
		}
		for i := low; i < high && low > 0; i++ {
			excesses = append(excesses, sorted[low]-sorted[0]-(sorted[low]-sorted[low-1])*float64(high-1-i)/float64(high-low))
		}
	}
	return excesses
}

// standsOut reports whether a departure is far beyond the root mean square of the smaller ones.
func standsOut(size float64, departures []float64) bool {
	var squares, count float64
	for _, d := range departures {
		if math.Abs(d) < size {
			squares, count = squares+d/size*(d/size), count+1
		}
	}
	return leastDeparture*leastDeparture*squares < count
}
