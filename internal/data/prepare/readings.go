package prepare

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

const mostReadings = 5000

// findReadings marks the rows that are named. It warns of the names that match none, unless they were left out earlier.
func (s *preparer) findReadings(readings, earlier []dataset.Reading, p design.Places, labels []string) (named []bool, err error) {
	d := s.Data
	if named = make([]bool, d.Len()); len(readings) == 0 {
		return named, nil
	}
	if len(readings) > mostReadings {
		return nil, fault.BadOption.Optionf("without", "has %d readings, and the limit is %d: leave out whole sites or periods instead", len(readings), mostReadings)
	}
	times := design.DistinctTimes(d.T)
	rowsAt := make([][]int32, len(times))
	for row, k := range timesOf(d.T, times) {
		rowsAt[k] = append(rowsAt[k], int32(row))
	}
	// Numbers that were printed, or restored from a recipe, come back a little off.
	slack := func(column []float64) float64 { return 1e-9 * (slices.Max(column) - slices.Min(column)) }
	near, soon, alike := max(slack(d.X), slack(append([]float64{0}, d.Y...))), slack(times), slack(d.Value)
	missed := 0
	for _, r := range readings {
		first, last, found := r.T-soon, r.T+soon, false
		if r.Date != "" {
			if first, last, err = Moment(s.Units, "without", r.Date, 0); err != nil {
				return nil, err
			}
		}
		var sites []bool
		if r.Site != "" {
			sites, _ = findSites("without", []any{r.Site}, labels) // a recipe may meet data that lack the site
		}
		for k, _ := slices.BinarySearch(times, first); k < len(times) && times[k] <= last; k++ {
			for _, row := range rowsAt[k] {
				at := d.Place(int(row))
				there := sites != nil && sites[p.Of[row]] || r.Site == "" && max(math.Abs(at.X-r.X), math.Abs(at.Y-r.Y), math.Abs(at.Z-r.Z)) <= near
				if there && (r.Value == nil || math.Abs(*r.Value-d.Value[row]) <= alike+1e-6*math.Abs(*r.Value)) {
					named[row], found = true, true
				}
			}
		}
		if !found && !holds(earlier, r) {
			missed++
		}
	}
	if missed > 0 {
		s.Add(report.ReadingsNotFound(missed))
	}
	return named, nil
}
