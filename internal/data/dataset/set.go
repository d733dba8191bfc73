package dataset

import (
	"fmt"

	"github.com/driftfield/driftfield/internal/base/wire"
)

// Set is a data set with all that is known about it.
type Set struct {
	Data     Data
	Units    Units
	Columns  Columns
	Summary  Summary
	Sites    Sites
	Warnings []string
	Source   *Source
	Recipe   *Recipe
}

// Exchange is a Set as requests and results carry it. In a request only the arrays are needed.
type Exchange struct {
	X          wire.Floats            `json:"x"`
	Y          wire.Floats            `json:"y,omitempty"`
	Z          wire.Floats            `json:"z,omitempty"`
	T          wire.Floats            `json:"t"`
	Value      wire.Floats            `json:"value"`
	Covariates map[string]wire.Floats `json:"covariates,omitempty"`
	Units      Units                  `json:"units"`
	Columns    Columns                `json:"columns,omitzero"`
	Summary    Summary                `json:"summary,omitzero"`
	Sites      Sites                  `json:"sites,omitzero"`
	Warnings   []string               `json:"warnings"`
	Source     *Source                `json:"source,omitempty"`
	Recipe     *Recipe                `json:"recipe,omitempty"`
}

// Exchange returns the set in the form that crosses the wire.
func (s Set) Exchange() Exchange {
	d := s.Data
	return Exchange{d.X, d.Y, d.Z, d.T, d.Value, d.Covariates, s.Units, s.Columns, s.Summary, s.Sites, s.Warnings, s.Source, s.Recipe}
}

// Set returns the set that crossed the wire, not yet validated.
func (e Exchange) Set() Set {
	return Set{e.Data(), e.Units, e.Columns, e.Summary, e.Sites, e.Warnings, e.Source, e.Recipe}
}

// Data returns the observations, not yet validated.
func (e Exchange) Data() Data { return Data{e.X, e.Y, e.Z, e.T, e.Value, e.Covariates} }

// Summary counts what a data set holds.
type Summary struct {
	Observations int `json:"observations"`
	Locations    int `json:"locations"`
	Times        int `json:"times"`
	Duplicates   int `json:"duplicates"` // observations beyond the first at one place and time
	Missing      int `json:"missing"`    // rows left out for lack of a value, a place or a time
	Rows         int `json:"rows"`       // observations and missing together
}

// Sites lists distinct places in order of appearance, for a map. Longitude, Latitude and Names may be empty.
type Sites struct {
	X         []float64 `json:"x"`
	Y         []float64 `json:"y,omitempty"`
	Longitude []float64 `json:"longitude,omitempty"`
	Latitude  []float64 `json:"latitude,omitempty"`
	Names     []string  `json:"names,omitempty"`
	Counts    []int     `json:"counts"`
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

// mostSites is as many places as a map can show. Beyond it they are thinned evenly.
const mostSites = 5000

// Source credits an example.
type Source struct {
	Title   string `json:"title"`
	Credit  string `json:"credit"`
	Licence string `json:"licence"`
	Note    string `json:"note,omitempty"`
}

func (s *Set) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// describe fills in the summary and the sites. Names, if any, has an entry for each observation.
func (s *Set) describe(p places, distinctTimes int, names []string) {
	shown := p.shown()
	s.Sites.X, s.Sites.Y, s.Sites.Names = pick(s.Data.X, shown), pick(s.Data.Y, shown), pick(names, shown)
	for _, row := range shown {
		s.Sites.Counts = append(s.Sites.Counts, int(p.counts[p.of[row]]))
	}
	s.Summary.Observations, s.Summary.Rows = s.Data.Len(), s.Data.Len()+s.Summary.Missing
	s.Summary.Locations, s.Summary.Times = len(p.first), distinctTimes
	s.Summary.Duplicates = p.duplicates(s.Data.T)
	s.Warnings = append(s.Warnings, s.Summary.warnings()...)
}

func (s Summary) warnings() (warnings []string) {
	if s.Duplicates > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"Kept %s at a place and time that already had one; the nugget accounts for their differences.", plural(s.Duplicates, "observation")))
	}
	if s.Locations == 1 {
		warnings = append(warnings, "All observations are at one place, so they say nothing about space or drift.")
	}
	if s.Times == 1 {
		warnings = append(warnings, "All observations are at one time, so they say nothing about time or drift.")
	}
	return warnings
}
