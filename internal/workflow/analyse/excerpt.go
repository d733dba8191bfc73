package analyse

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
)

// An excerpt is some rows of a large data set, on which recipes and candidates are tried. It is nil for all the rows.

// manySites is the most for which the search has a quick window likelihood, whose cost hardly depends on the rows.
const manySites = 66

// fewStations picks an excerpt of a large network with long records, whose window likelihood is then quick.
// The stations spread over the region, and every fourth is the nearest to the one before, to show the small scales.
func fewStations(d *design.Design) (rows []int32) {
	const longRecord, wanted = 100, 20
	if len(d.Sites) <= manySites || len(d.Points) < longRecord*len(d.Sites) || d.Tick == nil {
		return nil
	}
	counts := make([]int, len(d.Sites))
	for _, site := range d.SiteOf {
		counts[site]++
	}
	enough := slices.Sorted(slices.Values(counts))[len(counts)/2]
	// gaps holds each site's squared distance from those that are picked, and −1 if it cannot be.
	gaps, picked := make([]float64, len(d.Sites)), make([]bool, len(d.Sites))
	for site, count := range counts {
		if gaps[site] = math.Inf(1); count < enough {
			gaps[site] = -1
		}
	}
	next := floats.MaxIdx(gaps)
	for k := 1; k <= wanted; k++ {
		picked[next], gaps[next] = true, -1
		nearest, least := next, math.Inf(1)
		for site, p := range d.Sites {
			e := p.Sub(d.Sites[next])
			square := e.X*e.X + e.Y*e.Y + e.Z*e.Z
			if gaps[site] = min(gaps[site], square); gaps[site] > 0 && square < least {
				nearest, least = site, square
			}
		}
		if next = floats.MaxIdx(gaps); k%4 == 3 {
			next = nearest
		}
	}
	for row, site := range d.SiteOf {
		if picked[site] {
			rows = append(rows, int32(row))
		}
	}
	return rows
}

// fewTimes picks an excerpt from the middle of a record with many sites. The candidates are fitted
// to a sample of its readings anyway, but the search for their neighbours takes longer the more there are.
func fewTimes(d *design.Design) (rows []int32) {
	const wanted, fewestTimes = 30_000, 6
	if len(d.Sites) <= manySites || len(d.Points) < 2*wanted {
		return nil
	}
	count := min(len(d.Times), max(fewestTimes, int(float64(len(d.Times))*wanted/float64(len(d.Points)))))
	times := d.Times[(len(d.Times)-count)/2:][:count]
	for row, p := range d.Points {
		if p.T >= times[0] && p.T <= times[count-1] {
			rows = append(rows, int32(row))
		}
	}
	return rows
}

// withoutRepeats leaves one reading of each place and time in the rows of a small network. Its window likelihood
// is many times quicker than any that allows for repeats.
func withoutRepeats(d *design.Design, values []float64) (rows []int32) {
	if len(d.Sites) > manySites || !d.HasStations() {
		return nil
	}
	repeated, count, _ := fit.Repeats(d.Points, values)
	for row := 0; row < len(repeated) && count > 0; row++ {
		if !repeated[row] {
			rows = append(rows, int32(row))
		}
	}
	return rows
}
