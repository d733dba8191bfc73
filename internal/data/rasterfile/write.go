// Package rasterfile writes rasters as CF NetCDF, GeoTIFF and CSV, and reads them from NetCDF and GeoTIFF.
package rasterfile

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/raster"
)

// Format is a kind of file that can be written.
type Format struct {
	Name, MediaType string
	Extensions      []string // the usual one first
	write           func(raster.Raster) ([]byte, error)
}

// Formats lists them all.
var Formats = []Format{
	{"netcdf", "application/x-netcdf", []string{".nc", ".cdf"}, writeNetCDF},
	{"geotiff", "image/tiff", []string{".tif", ".tiff"}, writeGeoTIFF},
	{"csv", "text/csv", []string{".csv"}, writeCSV},
}

// Write returns the contents of a file.
func (f Format) Write(r raster.Raster) ([]byte, error) {
	if err := r.Validate("raster"); err != nil {
		return nil, err
	}
	taken := []string{"x", "y", "t", "lon", "lat", "longitude", "latitude", "time", "date", "crs"}
	for i, layer := range r.Layers {
		const letters = "abcdefghijklmnopqrstuvwxyz"
		name := strings.ToLower(layer.Name)
		if strings.IndexAny(name, letters) != 0 || strings.Trim(name, letters+"0123456789_.+-") != "" || len(name) > 200 || slices.Contains(taken, name) {
			return nil, fault.BadOption.Errorf("raster.layers[%d] is called %.60q, but a name must start with a letter, go on with letters, digits and _ . + -, "+
				"and differ from those of the coordinates and the other layers", i, layer.Name)
		}
		taken = append(taken, name)
	}
	return f.write(r)
}

// timeText is a date in RFC 3339 form, or else the plain number.
func timeText(r raster.Raster, t float64) string {
	if date, dated := r.Units.Date(t); dated {
		return date.Format(time.RFC3339Nano)
	}
	return number(t)
}

// comment keeps with a map how it was made, and its warnings.
func comment(r raster.Raster) string {
	return strings.TrimSpace(strings.Join(append([]string{r.MethodText}, r.Warnings...), "\n"))
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// writeCSV gives each cell and time a row. The units have a column of their own, so that any program reads the headings.
func writeCSV(r raster.Raster) ([]byte, error) {
	headings := []string{"x", "y", "t"}
	if r.InDegrees() {
		headings[0], headings[1] = "longitude", "latitude"
	}
	if _, dated := r.Units.Calendar(); dated {
		headings[2] = "date"
	}
	for _, layer := range r.Layers {
		headings = append(headings, layer.Name)
	}
	ending := "\n"
	if unit := r.Layers[0].Unit; unit != "" {
		headings, ending = append(headings, "unit"), ","+CSVText(unit)+"\n"
	}
	text, cell := []byte(strings.Join(headings, ",")+"\n"), 0
	for _, t := range r.T {
		when := timeText(r, t)
		for _, y := range r.Y {
			rest := "," + number(y) + "," + when
			for _, x := range r.X {
				text = append(strconv.AppendFloat(text, x, 'g', -1, 64), rest...)
				for _, layer := range r.Layers {
					if text = append(text, ','); !math.IsNaN(layer.Values[cell]) {
						text = strconv.AppendFloat(text, layer.Values[cell], 'g', -1, 64)
					}
				}
				text, cell = append(text, ending...), cell+1
			}
		}
	}
	return text, nil
}

// CSVText quotes some words where it has to, and keeps a spreadsheet from taking them for a formula.
func CSVText(text string) string {
	if strings.IndexAny(text, "=+-@\t\r") == 0 {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",;\"\r\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
