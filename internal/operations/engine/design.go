package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

type designRequest struct {
	Data dataArg `json:"data"` // only its places, times and units are read
}

// designResult describes where and when a data set was observed.
type designResult struct {
	Sites    int  `json:"sites"`    // the number of distinct places
	Times    int  `json:"times"`    // the number of distinct times
	Stations bool `json:"stations"` // whether a site is read at two times or more, on average
	// Whether the readings come one after another, neither from stations nor in snapshots.
	Continuous bool `json:"continuous"`
	// The usual wait between two readings of a station, or else between two times. It is 0 for a single time.
	Step float64 `json:"step"`
	// The length of time whose readings count as simultaneous: the step, or a slice of a continuous record.
	Frame float64 `json:"frame"`
	// The calendar months in a step, for dated data that come by the month (1), quarter (3) or year (12).
	CalendarStep int          `json:"calendarStep,omitempty"`
	Panel        bool         `json:"panel"`          // whether every site has one reading at each of evenly spaced times
	Completeness float64      `json:"completeness"`   // the share that the data hold of a reading at every site and step
	SiteGap      float64      `json:"siteGap"`        // the usual distance from a site to the nearest other
	Grid         *design.Grid `json:"grid,omitempty"` // present if the sites lie on a regular grid
	// Present if sites in two dimensions lie in columns and rows, as those of a projected grid of longitudes and latitudes do too.
	Lattice *lattice `json:"lattice,omitempty"`
	report.Remarks
}

// lattice lists the sites in order of appearance, each with its column and its row.
type lattice struct {
	design.Mesh
	X Floats `json:"x"` // of each site, as in the data
	Y Floats `json:"y"` // of each site, as in the data
}

func latticeOf(d *design.Design, units dataset.Units) *lattice {
	mesh := d.Mesh(units.Degrees)
	if mesh == nil {
		return nil
	}
	l := &lattice{Mesh: *mesh}
	for _, site := range d.Sites {
		l.X, l.Y = append(l.X, site.X), append(l.Y, site.Y)
	}
	return l
}

// describeDesign says where and when a data set was observed: its stations, time step, grid and completeness.
func describeDesign(_ context.Context, _ Host, req designRequest) (designResult, error) {
	at, err := req.Data.points("data")
	if err != nil {
		return designResult{}, err
	}
	d := design.New(at.Points(), at.Dim())
	return designResult{
		Sites: len(d.Sites), Times: len(d.Times), Stations: d.HasStations(), Continuous: d.IsContinuous(),
		Step: d.Step(), Frame: d.Frame(), CalendarStep: d.CalendarStep(req.Data.Units.Date),
		Panel: d.IsPanel(), Completeness: d.Completeness(), SiteGap: d.SiteGap(), Grid: d.Grid(), Lattice: latticeOf(d, req.Data.Units),
	}, nil
}
