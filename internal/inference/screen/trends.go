package screen

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
)

// Trend is a straight line in time, or a plane in space.
type Trend struct {
	Names  []string // "t", or the axes of space, as a regression calls them
	Share  float64  // of the variance in time, or for a plane of all the variance
	Rising bool     // in time
	Strong bool

	atStations bool
}

const (
	leastTrend                  = 0.03
	strongInTime, strongInSpace = 0.15, 0.25
)

// trend fits a line to the means of stretches of the record. It must beat every autoregression without
// a line, up to the random walk, by a likelihood ratio that a random walk reaches about once in 100 times.
func (s *series) trend() (Trend, bool) {
	const fewestStretches, mostStretches, leastRatio = 16, 48, 17
	stretches := min(s.length, mostStretches)
	sums, counts, times := make([]float64, stretches), make([]float64, stretches), make([]float64, stretches)
	var product, squares float64
	for k, values := range s.values {
		var middle float64
		for t, present := range s.present[k] {
			middle += present * float64(t)
		}
		middle /= floats.Sum(s.present[k])
		for t, v := range values {
			at, present, u := t*stretches/s.length, s.present[k][t], float64(t)-middle
			sums[at], counts[at], times[at] = sums[at]+v, counts[at]+present, times[at]+present*u
			product, squares = product+u*v, squares+present*u*u
		}
	}
	var means, line []float64
	for at, count := range counts {
		if count > 0 {
			means, line = append(means, sums[at]/count), append(line, times[at]/count)
		}
	}
	share := product * product / squares / s.variance
	if len(means) < fewestStretches || s.variance < rounding || !(share >= leastTrend) {
		return Trend{}, false
	}
	with, without := math.Inf(1), math.Inf(1)
	for straight, jacobian := range straightenings(means) {
		for ramp, cost := range ramps(line) {
			for _, memory := range []float64{0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.88, 0.94, 0.98, 0.999} {
				flat, sloped := deviances(straight, ramp, memory)
				with, without = min(with, sloped-2*jacobian+cost), min(without, flat-2*jacobian)
			}
		}
	}
	return Trend{Names: []string{"t"}, Share: share, Rising: product > 0, Strong: share >= strongInTime}, without-with > leastRatio
}

// straightenings yields the values on several scales, each with the logarithm of its Jacobian. Readings that are skewed,
// or heaped at a floor or a ceiling, bend a straight trend, and the bend would pass for long memory. A root or a logarithm
// of the distance from just beyond the least or the greatest value undoes it.
func straightenings(values []float64) iter.Seq2[[]float64, float64] {
	low, high := slices.Min(values), slices.Max(values)
	margin := 0.02 * (high - low)
	return func(yield func([]float64, float64) bool) {
		more := yield(values, 0)
		for _, origin := range []float64{low - margin, high + margin} {
			roots, logs := make([]float64, len(values)), make([]float64, len(values))
			for i, v := range values {
				roots[i], logs[i] = 2*math.Sqrt(math.Abs(v-origin)), math.Log(math.Abs(v-origin))
			}
			more = more && yield(roots, -floats.Sum(logs)/2) && yield(logs, -floats.Sum(logs))
		}
	}
}

// ramps yields a line, and lines that lie flat at one end, as a trend does while it is hidden under a floor or over a
// ceiling. Each comes with what the choice of it costs in deviance.
func ramps(line []float64) iter.Seq2[[]float64, float64] {
	const knots, cost = 4, 6
	return func(yield func([]float64, float64) bool) {
		more := yield(line, 0)
		for k := 1; k < knots; k++ {
			knot := line[k*len(line)/knots]
			early, late := make([]float64, len(line)), make([]float64, len(line))
			for i, u := range line {
				early[i], late[i] = min(u, knot), max(u, knot)
			}
			more = more && yield(early, cost) && yield(late, cost)
		}
	}
}

// deviances returns −2 times the log-likelihood of a first-order autoregression about a constant, and about a line.
func deviances(values, line []float64, memory float64) (flat, sloped float64) {
	n, start := len(values), math.Sqrt(1-memory*memory)
	innovations := func(series []float64) []float64 {
		white := make([]float64, n)
		white[0] = start * series[0]
		floats.AddScaledTo(white[1:], series[1:], -memory, series[:n-1])
		return white
	}
	ones := make([]float64, n)
	floats.AddConst(1, ones)
	y, constant, slope := innovations(values), innovations(ones), innovations(line)
	deviance := func() float64 { return float64(n)*math.Log(floats.Dot(y, y)+1e-20) - 2*math.Log(start) }
	takeOut(constant, y, slope)
	flat = deviance()
	takeOut(slope, y)
	return flat, deviance()
}

// takeOut subtracts from each column its least-squares fit on a regressor.
func takeOut(regressor []float64, columns ...[]float64) {
	for _, column := range columns {
		floats.AddScaled(column, -floats.Dot(column, regressor)/floats.Dot(regressor, regressor), regressor)
	}
}

// trendInSpace fits a plane to all the readings. A large pattern also tilts the field, but not the same way
// for long: so the tilt must be steady over stretches of the record. With stations, it must also explain
// their levels better than a plane would by chance.
func (r *record) trendInSpace() (Trend, bool) {
	const stretches, steadiness = 8, 3
	if r.steps < stretches || len(r.Sites) < r.Dim+3 {
		return Trend{}, false
	}
	plane, names := r.plane()
	var products, squares [stretches]float64
	for i, v := range r.values {
		if at := int(r.ticks[i]) * stretches / r.steps; !math.IsNaN(v) {
			products[at], squares[at] = products[at]+v*plane[i], squares[at]+plane[i]*plane[i]
		}
	}
	explained := floats.Sum(squares[:])
	var wobble, count float64
	for at, size := range squares {
		if size > 0 {
			wobble, count = wobble+size/explained*math.Pow(products[at]/size-1, 2), count+1
		}
	}
	share := explained / float64(len(r.values))
	trend := Trend{Names: names, Share: share, Strong: share >= strongInSpace, atStations: len(r.stations) > 1}
	found := share >= leastTrend && count > stretches/2 && steadiness*steadiness*wobble < 1
	if !found || !trend.atStations {
		return trend, found
	}
	var levels float64
	for _, rows := range r.stations {
		var sum, n float64
		for _, row := range rows {
			if v := r.values[row]; !math.IsNaN(v) {
				sum, n = sum+v, n+1
			}
		}
		levels += sum * sum / max(n, 1)
	}
	unexplained := max(0, min(1-explained/levels, 1))
	return trend, unexplained < 0.4 && mathext.RegIncBeta(float64(len(r.Sites)-len(names)-1)/2, float64(len(names))/2, unexplained) < 0.01
}

// plane returns the least-squares plane at each reading, and the axes that it needs.
func (r *record) plane() (plane []float64, names []string) {
	plane = make([]float64, len(r.values))
	values, ones := make([]float64, len(plane)), make([]float64, len(plane))
	for i, v := range r.values {
		if !math.IsNaN(v) {
			values[i], ones[i] = v, 1
		}
	}
	earlier, origin := [][]float64{ones}, r.Points[0]
	for axis := range r.Dim {
		column := make([]float64, len(plane))
		for i, p := range r.Points {
			column[i] = ones[i] * p.Sub(origin).Space(3)[axis] / r.Extent()
		}
		size := floats.Dot(column, column)
		for _, regressor := range earlier {
			takeOut(regressor, column)
		}
		if rest := floats.Dot(column, column); rest > 1e-8*size {
			floats.AddScaled(plane, floats.Dot(values, column)/rest, column)
			earlier, names = append(earlier, column), append(names, "xyz"[axis:axis+1])
		}
	}
	return plane, names
}
