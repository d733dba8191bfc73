package engine

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	rasters "github.com/driftfield/driftfield/internal/data/raster"
	"github.com/driftfield/driftfield/internal/design"
)

type mapRequest struct {
	krigingRequest
	// The centres of the first and the last column, and their number: [west, east, count]. They are longitudes
	// where the data were in degrees. Left out, the map covers the data, on their own grid if they have one.
	X []float64 `json:"x"`
	Y []float64 `json:"y"` // the same for the rows: [south, north, count]

	Ahead *int  `json:"ahead"`                          // maps each of this many time steps after the last
	Times []any `json:"times" ts:"(string | number)[]"` // or else these dates or values of t
	Dates []any `json:"dates" ts:"(string | number)[]"` // or else every time step from the first of these two to the second

	Level      *float64 `json:"level"`      // the probability of the intervals; 0.95 by default
	Thresholds Floats   `json:"thresholds"` // values in the original units, for a layer of the chance that a reading is above each
	Quantiles  Floats   `json:"quantiles"`  // probabilities, for a layer of the quantile at each

	Rasters    map[string]rasters.Raster `json:"rasters"`    // covariates by name, as readRaster gives them
	Covariates map[string]float64        `json:"covariates"` // covariates that have one value on the whole map
}

// Mend implements operation.Mender.
func (req *mapRequest) Mend() []report.Notice {
	return req.Data.align(req.Ahead != nil || req.Dates != nil || isWindow(req.Method))
}

// predictMap kriges at the centres of a regular grid's cells.
func predictMap(ctx context.Context, host Host, req mapRequest) (m rasters.Raster, err error) {
	d, err := req.Data.data()
	if err != nil {
		return m, err
	}
	if m, err = req.frame(design.New(d.Points(), d.Dim())); err != nil {
		return m, err
	}
	at := centresOf(m, req.Data.Units)
	if err = req.addCovariates(&m, &at, d); err != nil {
		return m, err
	}
	cells := at.RowsWhere(func(i int) bool {
		for _, column := range at.Covariates {
			if math.IsNaN(column[i]) {
				return false
			}
		}
		return true
	})
	if len(cells) == 0 {
		return m, fault.BadOption.Errorf("the rasters have no value at any cell of the map: check that they cover its region and its times")
	}
	at = at.Rows(cells)
	cellsRequest := predictRequest{krigingRequest: req.krigingRequest, At: &dataArg{X: at.X, Y: at.Y, T: at.T, Covariates: at.Covariates},
		Level: req.Level, Thresholds: req.Thresholds, Quantiles: req.Quantiles}
	assumed, err := cellsRequest.Complete()
	if m.Add(assumed...); err != nil {
		return m, err
	}
	p, err := predictAt(ctx, host, cellsRequest)
	if err != nil {
		return m, err
	}
	m.Layers, m.Title, m.Method, m.MethodText = layersOf(p.Reading), report.MapTitle(p.Reading.Name), p.Method, p.MethodText
	for i := 0; len(cells) < m.Cells() && i < len(m.Layers); i++ {
		values := slices.Repeat(Floats{math.NaN()}, m.Cells())
		for k, cell := range cells {
			values[cell] = m.Layers[i].Values[k]
		}
		m.Layers[i].Values = values
	}
	m.Add(p.Notices...)
	return m, nil
}

// centresOf lists the cells of a map in the coordinates of the data.
func centresOf(m rasters.Raster, units dataset.Units) (at dataset.Data) {
	var xs, ys []float64
	for _, latitude := range m.Y {
		for _, longitude := range m.X {
			x, y, _ := units.FromLonLat(longitude, latitude)
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	at.X, at.Y = slices.Repeat(xs, len(m.T)), slices.Repeat(ys, len(m.T))
	for _, t := range m.T {
		at.T = append(at.T, slices.Repeat([]float64{t}, len(xs))...)
	}
	return at
}

// addCovariates gives each cell the covariates of the request, or NaN where a raster has none.
func (req mapRequest) addCovariates(m *rasters.Raster, at *dataset.Data, d dataset.Data) error {
	at.Covariates = map[string]Floats{}
	for name, value := range req.Covariates {
		at.Covariates[name] = slices.Repeat(Floats{value}, at.Len())
	}
	for _, name := range slices.Sorted(maps.Keys(req.Rasters)) {
		r := req.Rasters[name]
		if at.Covariates[name] != nil {
			return fault.BadOption.Errorf("both rasters and covariates give %q: leave out one of them", name)
		}
		if err := r.Validate("rasters." + name); err != nil {
			return err
		}
		values, err := r.Sample(*at, req.Data.Units)
		if err != nil {
			return err
		}
		at.Covariates[name] = values
		if blank := len(at.RowsWhere(func(i int) bool { return math.IsNaN(values[i]) })); blank > 0 {
			m.Add(report.CellsOffRaster(blank, at.Len(), name))
		}
		if own := d.Covariates[name]; own != nil {
			sampled, _ := r.Sample(d, req.Data.Units)
			m.Add(disagreement(name, own, sampled)...)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(at.Covariates)) {
		if d.Covariates[name] == nil {
			return fault.BadOption.Errorf("the map is given %.60q, but the covariates of the data are %s", name, cmp.Or(fault.Quoted(slices.Sorted(maps.Keys(d.Covariates))), "none"))
		}
	}
	return nil
}

// disagreement warns if a raster misses the data's own covariate by more than that covariate varies, as feet miss metres.
func disagreement(name string, own, sampled []float64) []report.Notice {
	var n, sum, squares, misses float64
	for i, v := range own {
		if !math.IsNaN(sampled[i]) {
			n, sum, squares, misses = n+1, sum+v, squares+v*v, misses+math.Abs(sampled[i]-v)
		}
	}
	if sd := math.Sqrt(squares/n - sum*sum/n/n); misses/n > sd {
		return []report.Notice{report.RasterDisagrees(name, misses/n, sd)}
	}
	return nil
}

func layersOf(r reading) []rasters.Layer {
	titles := report.MapLayerTitles(r.Name, r.Level)
	var layers []rasters.Layer
	for i, values := range []Floats{r.Mean, r.SD, r.Lower, r.Upper} {
		layers = append(layers, rasters.Layer{Name: []string{"reading", "sd", "lower", "upper"}[i], Title: titles[i], Unit: r.Unit, Values: values})
	}
	for k, y := range r.Thresholds {
		layers = append(layers, rasters.Layer{Name: "over_" + strconv.FormatFloat(y, 'f', -1, 64), Title: report.ChanceTitle(y, r.Unit), Unit: "1", Threshold: &y, Values: r.Exceedance[k]})
	}
	for k, p := range r.Probabilities {
		layers = append(layers, rasters.Layer{Name: "quantile_" + strconv.FormatFloat(p, 'f', -1, 64), Title: report.QuantileTitle(p), Unit: r.Unit, Probability: &p, Values: r.Quantiles[k]})
	}
	return layers
}

type rasterSampleRequest struct {
	Raster rasters.Raster `json:"raster"`
	At     dataArg        `json:"at" ts:"Points & { units?: Units }"` // a data set, or points with the `units` of one
}

// rasterSample is a raster's first layer at some points.
type rasterSample struct {
	Values Floats `json:"values"`
	report.Remarks
}

func sampleRaster(req rasterSampleRequest) (s rasterSample, err error) {
	at, err := req.At.points("at")
	if err = cmp.Or(err, req.Raster.Validate("raster")); err == nil {
		s.Values, err = req.Raster.SampleAll(at, req.At.Units)
	}
	return s, err
}
