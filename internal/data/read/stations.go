package read

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

const (
	// mostWobble is how far a station's coordinates may stray, as a share of the usual distance between stations.
	mostWobble = 0.02
	// On the globe they may never stray by more than mostWobbleKm, or by loneWobbleKm if there is no other station.
	mostWobbleKm, loneWobbleKm = 2, 0.1
	// mostNamesakes is how many stations may share a name. A sensor that is found at more places is moving.
	mostNamesakes = 4
)

// wobbler measures the coordinates of a file, which may still be degrees.
type wobbler struct {
	data  *dataset.Data
	plane func(form.Point) form.Point
}

// steadyStations gives one place to each named station whose coordinates wobble, as those from a GPS receiver do.
// It reports whether it moved any.
func (r *reader) steadyStations(p design.Places) bool {
	d, named := &r.set.Data, r.namesakes(p)
	if len(named) == 0 {
		return false
	}
	w, unit := wobbler{d, func(p form.Point) form.Point { return p }}, ""
	inDegrees := r.isGeographic() || r.hasDegrees()
	if inDegrees {
		projection := geo.About(geo.Centre(dataset.Pick(d.X, p.First), dataset.Pick(d.Y, p.First)))
		w.plane, unit = func(p form.Point) form.Point { p.X, p.Y = projection.Forward(p.X, p.Y); return p }, "km"
	}
	centres := make([]form.Point, len(named))
	for i, rows := range named {
		centres[i] = w.plane(w.median(rows))
	}
	allowed := mostWobble * design.New(centres, d.Dim()).SiteGap()
	if inDegrees {
		allowed = min(cmp.Or(allowed, loneWobbleKm), mostWobbleKm)
	}
	var names []string
	furthest := 0.0
	for _, rows := range named {
		for _, station := range w.split(rows, allowed) {
			if reach := w.steady(station, allowed); reach > 0 {
				names, furthest = append(names, r.names[station[0]]), max(furthest, reach)
			}
		}
	}
	if len(names) > 0 {
		r.set.Add(report.SitesMerged(names, furthest, unit))
	}
	return len(names) > 0
}

// namesakes lists the rows of each name, however it is spelt, or returns nil if no name has two places.
func (r *reader) namesakes(p design.Places) (named [][]int32) {
	byKey, bySpelling := map[string]int{}, map[string]int{}
	indexOf := func(name string) int {
		i, known := bySpelling[name]
		if !known {
			if i, known = byKey[stationKey(name)]; !known {
				i, byKey[stationKey(name)], named = len(named), len(named), append(named, nil)
			}
			bySpelling[name] = i
		}
		return i
	}
	for _, name := range dataset.Pick(r.names, p.First) {
		indexOf(name)
	}
	if len(named) == 0 || len(named) == len(p.First) {
		return nil
	}
	for row, name := range r.names {
		if i := indexOf(name); name != "" {
			named[i] = append(named[i], int32(row))
		}
	}
	return slices.DeleteFunc(named, func(rows []int32) bool { return rows == nil })
}

func (w wobbler) at(row int32) form.Point { return w.plane(w.data.Place(int(row))) }

func distance(a, b form.Point) float64 { return math.Hypot(math.Hypot(a.X-b.X, a.Y-b.Y), a.Z-b.Z) }

// median returns the median of each coordinate, which is the usual place if most of the rows have one.
func (w wobbler) median(rows []int32) form.Point {
	of := func(column []float64) float64 {
		values := dataset.Pick(column, rows)
		if slices.Sort(values); values == nil {
			return 0
		}
		return values[len(values)/2]
	}
	return form.Point{X: of(w.data.X), Y: of(w.data.Y), Z: of(w.data.Z)}
}

// split parts the rows of one name among stations that lie well apart. It returns none for the track of a moving sensor.
func (w wobbler) split(rows []int32, allowed float64) (stations [][]int32) {
	var firsts []form.Point
	for _, row := range rows {
		at := w.at(row)
		i := slices.IndexFunc(firsts, func(first form.Point) bool { return distance(first, at) <= 5*allowed })
		switch {
		case i == none && len(firsts) < mostNamesakes:
			firsts, stations = append(firsts, at), append(stations, []int32{row})
		case i == none || distance(firsts[i], at) > 2*allowed:
			return nil
		default:
			stations[i] = append(stations[i], row)
		}
	}
	return stations
}

// steady moves the rows to their median place if they are one station at rest, and returns how far the furthest went.
func (w wobbler) steady(rows []int32, allowed float64) (reach float64) {
	d, place := w.data, w.median(rows)
	slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(d.T[a], d.T[b]) })
	centre, previous := w.plane(place), w.at(rows[0])
	meanWait := (d.T[rows[len(rows)-1]] - d.T[rows[0]]) / float64(len(rows))
	var hops, together, nearlyTogether int
	var spread, travel float64
	for i, row := range rows {
		at := w.at(row)
		reach, spread = max(reach, distance(at, centre)), spread+distance(at, centre)
		if at != previous {
			hops, travel = hops+1, travel+distance(at, previous)
			if wait := d.T[row] - d.T[rows[i-1]]; wait == 0 {
				together++
			} else if wait < meanWait/5 {
				nearlyTogether++
			}
		}
		previous = at
	}
	// Two instruments report together. A sensor that creeps along takes hops that are short beside its distance from the centre.
	twoStations := 50*together > len(rows) || 3*nearlyTogether > len(rows)
	creeps := hops >= 8 && travel/float64(hops) < spread/float64(len(rows))/2
	if reach > allowed || twoStations || creeps {
		return 0
	}
	for axis, column := range [][]float64{d.X, d.Y, d.Z}[:d.Dim()] {
		for _, row := range rows {
			column[row] = [3]float64{place.X, place.Y, place.Z}[axis]
		}
	}
	return reach
}
