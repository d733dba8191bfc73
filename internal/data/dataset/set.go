package dataset

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/design"
)

// Set is a data set with all that is known about it.
type Set struct {
	Data    Data
	Units   Units
	Columns Columns
	Summary Summary
	Sites   Sites
	report.Remarks
	Source   *Source
	Recipe   *Recipe
	Variable string // what was measured, where that is not the name of the column
}

// Exchange is a data set as requests and results carry it. In a request only the arrays are needed.
type Exchange struct {
	X          wire.Floats            `json:"x"`                    // the first planar coordinate of each observation
	Y          wire.Floats            `json:"y,omitempty"`          // absent in one dimension
	Z          wire.Floats            `json:"z,omitempty"`          // present only in three dimensions
	T          wire.Floats            `json:"t"`                    // the time of each observation
	Value      wire.Floats            `json:"value"`                // what was measured, after any recipe
	Covariates map[string]wire.Floats `json:"covariates,omitempty"` // further columns by name, for the mean
	// 1 for a reading that is known only to be at most its `value`, which is then its limit, and 0 for the others.
	Censored wire.Floats `json:"censored,omitempty"`
	// The values as they were read, where `censorAt` has put limits in the place of some.
	Recorded wire.Floats `json:"recorded,omitempty"`

	Units   Units   `json:"units"`
	Columns Columns `json:"columns,omitzero"` // the columns of the file that were read
	Summary Summary `json:"summary,omitzero"`
	Sites   Sites   `json:"sites,omitzero"` // the distinct places, thinned evenly to at most 5,000
	report.Remarks
	Source *Source `json:"source,omitempty"` // the credit of an example
	Recipe *Recipe `json:"recipe,omitempty"` // how the values were prepared, so that predictions can return to the original units

	ValueName string `json:"valueName,omitempty"` // what was measured, such as "tmax", where the file says
	Label     string `json:"label,omitempty"`     // a short name from that and the recipe, such as "tmax: square root, site means"
}

// Exchange returns the set in the form that crosses the wire.
func (s Set) Exchange() Exchange {
	e := Exchange{
		Units: s.Units, Columns: s.Columns, Summary: s.Summary, Sites: s.Sites, Remarks: s.Remarks,
		Source: s.Source, Recipe: s.Recipe, ValueName: s.ValueName(), Label: s.Label(),
	}
	e.SetData(s.Data)
	return e
}

// SetData replaces the observations, and leaves all that is said about them.
func (e *Exchange) SetData(d Data) {
	e.X, e.Y, e.Z, e.T, e.Value, e.Covariates = d.X, d.Y, d.Z, d.T, d.Value, d.Covariates
	e.Censored, e.Recorded = asNumbers(d.Censored), d.Recorded
}

// Set returns the set that crossed the wire, not yet validated. Each of its warnings has a notice.
func (e Exchange) Set() Set {
	s := Set{e.Data(), e.Units, e.Columns, e.Summary, e.Sites, e.Remarks, e.Source, e.Recipe, e.ValueName}
	s.adoptWarnings()
	return s
}

// Data returns the observations, not yet validated.
func (e Exchange) Data() Data {
	return Data{X: e.X, Y: e.Y, Z: e.Z, T: e.T, Value: e.Value, Covariates: e.Covariates, Censored: asMarks(e.Censored), Recorded: e.Recorded}
}

// Columns names the column of a file that has each role, or "" for none.
type Columns struct {
	X     string `json:"x"`
	Y     string `json:"y"`
	Z     string `json:"z"`
	Time  string `json:"time"` // one column, or several, as in "year+month+day"
	Value string `json:"value"`
	Site  string `json:"site"` // the column that names the places
}

// Summary counts what a data set holds.
type Summary struct {
	Observations int `json:"observations"`
	Locations    int `json:"locations"`
	Times        int `json:"times"`
	Duplicates   int `json:"duplicates"` // observations beyond the first at one place and time; they are kept
	Missing      int `json:"missing"`    // rows left out for lack of a value, a place or a time
	Rows         int `json:"rows"`       // observations and missing together
}

// Sites lists distinct places in order of appearance, for a map.
type Sites struct {
	X         []float64 `json:"x"`
	Y         []float64 `json:"y,omitempty"`
	Longitude []float64 `json:"longitude,omitempty"` // where the file gave degrees
	Latitude  []float64 `json:"latitude,omitempty"`  // where the file gave degrees
	Names     []string  `json:"names,omitempty"`     // where the file named the places
	Counts    []int     `json:"counts"`              // the number of observations at each
}

// NamesByPlace finds the name of a site by its x and y. Lists of unequal length, as a request may hold, name nothing.
func (s Sites) NamesByPlace() map[[2]float64]string {
	names := map[[2]float64]string{}
	if len(s.Names) == len(s.X) && (len(s.Y) == 0 || len(s.Y) == len(s.X)) {
		for i, name := range s.Names {
			names[Data{X: s.X, Y: s.Y}.PlaceOnMap(i)] = name
		}
	}
	return names
}

// MostSites is as many places as a map can show. Beyond it they are thinned evenly.
const MostSites = 5000

// Source credits an example.
type Source struct {
	Title   string `json:"title"`
	Credit  string `json:"credit"`
	Licence string `json:"licence"`
	Note    string `json:"note,omitempty"`
}

// Describe fills in the summary and the sites, but for their degrees. It is given the data's places and
// number of distinct times, and the name of each observation's site if they have any.
func (s *Set) Describe(p design.Places, times int, names []string) {
	shown := shownRows(p)
	s.Sites.X, s.Sites.Y, s.Sites.Names = Pick(s.Data.X, shown), Pick(s.Data.Y, shown), Pick(names, shown)
	for _, row := range shown {
		s.Sites.Counts = append(s.Sites.Counts, int(p.Counts[p.Of[row]]))
	}
	s.Summary.Observations, s.Summary.Rows = s.Data.Len(), s.Data.Len()+s.Summary.Missing
	s.Summary.Locations, s.Summary.Times, s.Summary.Duplicates = len(p.First), times, p.Duplicates(s.Data.T)
}

// shownRows returns the first observation of each place that goes on the map.
func shownRows(p design.Places) []int32 {
	if len(p.First) <= MostSites {
		return p.First
	}
	shown := make([]int32, MostSites)
	for i := range shown {
		shown[i] = p.First[int64(i)*int64(len(p.First))/MostSites]
	}
	return shown
}

// Keep leaves the set with a copy of some of its rows, and brings its summary, its sites and their notices up to date.
func (s *Set) Keep(rows []int32) {
	names := s.Sites.NamesByPlace()
	s.Data, s.Sites = s.Data.Rows(rows), Sites{}
	s.Describe(s.Data.Places(), len(design.DistinctTimes(s.Data.T)), nil)
	sites := Data{X: s.Sites.X, Y: s.Sites.Y}
	for i := 0; i < sites.Len() && len(names) > 0; i++ {
		s.Sites.Names = append(s.Sites.Names, names[sites.PlaceOnMap(i)])
	}
	s.Sites.Longitude, s.Sites.Latitude = s.Units.Degrees(sites.X, sites.Y)
	s.Withdraw(report.LargeRegionCode, report.DuplicatesCode, report.OnePlaceCode, report.OneTimeCode)
	s.Add(slices.Concat(s.Units.regionNotices(s.Data.X, s.Data.Y), s.Summary.Notices())...)
	if s.Units.Timeless {
		s.Withdraw(report.OneTimeCode)
	}
}
