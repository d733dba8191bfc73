package read

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/internal/data/table"
)

const netCDFFolder = "../../../test/files/netcdf/"

type netCDFOptions struct {
	Options
	GridOptions
}

func readNetCDF(options string, files ...[]byte) (dataset.Set, error) {
	var o netCDFOptions
	if err := json.Unmarshal([]byte(options), &o); err != nil {
		return dataset.Set{}, err
	}
	var opened []*netcdf.File
	for _, file := range files {
		f, err := netcdf.Open(file)
		if opened = append(opened, f); err != nil {
			return dataset.Set{}, err
		}
	}
	return NetCDF(opened, o.Options, o.GridOptions)
}

func netCDFFile(t testing.TB, name string) []byte {
	file, err := os.ReadFile(netCDFFolder + name)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestNetCDFIsReadAsItsOwnLibraryReadsIt(t *testing.T) {
	var cases []struct {
		Files, Names []string
		Options      json.RawMessage
		Missing      int
		Unit, Length string
		Dated        bool
		Rows         map[string][]float64
	}
	if err := json.Unmarshal(netCDFFile(t, "cases.json"), &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		for _, name := range c.Files {
			s, err := readNetCDF(string(c.Options), netCDFFile(t, name))
			if strings.Contains(name, "hdf5") {
				if fault.CodeOf(err) != fault.Unsupported || !strings.Contains(err.Error(), "nccopy") {
					t.Errorf("%s: %v", name, err)
				}
				continue
			}
			calendar, dated := s.Units.Calendar()
			if err != nil || s.Summary.Missing != c.Missing || s.Units.Value != c.Unit || dated != c.Dated || !slices.Equal(s.Sites.Names, c.Names) ||
				c.Length != "" && s.Units.Length != c.Length || len(s.Data.Covariates) != len(c.Rows)-4 {
				t.Fatalf("%s: %+v %+v %q %v", name, s.Summary, s.Units, s.Sites.Names, err)
			}
			got := map[string][]float64{"value": s.Data.Value}
			for i := range s.Data.Len() {
				x, y, _ := s.Units.LonLat(s.Data.X[i], s.Data.Y[i])
				when := c.Rows["t"][0] + s.Data.T[i]*max(calendar.Unit, 1)
				if dated {
					when = float64(calendar.Date(s.Data.T[i]).Unix())
				}
				got["x"], got["y"], got["t"] = append(got["x"], x), append(got["y"], y), append(got["t"], when)
			}
			for column, want := range c.Rows {
				if got[column] == nil {
					got[column] = s.Data.Covariates[column]
				}
				if !slices.EqualFunc(got[column], want, func(a, b float64) bool { return math.Abs(a-b) < 5e-6 }) { // Python unpacks in single precision
					t.Errorf("%s %s: %s is %v, not %v", name, c.Options, column, got[column], want)
				}
			}
		}
	}
}

// gridFile writes a variable on a grid of n × n places up to 60 degrees across, whose value at (k, j, i) is 1000·day + 10·j + i.
func gridFile(name, unit string, n int, days ...float64) []byte {
	axis := func(name, units string, values []float64) netcdf.Array {
		return netcdf.Array{Variable: netcdf.Variable{Name: name, Type: netcdf.Float64, Dimensions: []netcdf.Dimension{{Name: name, Length: len(values)}},
			Attributes: netcdf.Words("units", units)}, Values: values}
	}
	var steps, values []float64
	for i := range n {
		steps = append(steps, float64(i)/float64(1+n/60))
	}
	for _, day := range days {
		for cell := range n * n {
			values = append(values, 1000*day+float64(10*(cell/n)+cell%n))
		}
	}
	arrays := []netcdf.Array{axis("time", "days since 2020-01-01", days), axis("lat", "degrees_north", steps), axis("lon", "degrees_east", steps)}
	along := slices.Concat(arrays[0].Dimensions, arrays[1].Dimensions, arrays[2].Dimensions)
	return netcdf.Write(nil, append(arrays, netcdf.Array{Variable: netcdf.Variable{Name: name, Type: netcdf.Float32, Dimensions: along, Attributes: netcdf.Words("units", unit)}, Values: values}))
}

func TestNetCDFFilesAreJoinedByPlaceAndTime(t *testing.T) {
	s, err := readNetCDF(`{"value": "p", "covariates": ["t", "z"], "dates": ["2020-01-02", "2020-01"]}`,
		gridFile("p", "hPa", 2, 2, 3), gridFile("t", "K", 3, 0, 1, 2), gridFile("p", "hPa", 2, 0, 1), gridFile("z", "m", 2, -400))
	d := s.Data
	if want := []float64{2000, 2001, 2010, 2011, 1000, 1001, 1010, 1011}; err != nil || !slices.Equal(d.Value, want) || !slices.Equal(d.Covariates["t_variable"], want) {
		t.Fatal(d, err)
	}
	if d.Covariates["z"][7] != -399989 || s.Summary.Missing != 4 || !s.Has("missing-covariate") || !s.Has("covariate-still") || s.Units.TimeOrigin != "2020-01-02T00:00:00Z" {
		t.Errorf("%+v", s)
	}
}

func TestALargeNetCDFFileIsReadInPart(t *testing.T) {
	file := gridFile("p", "hPa", 1100, 0, 1, 2, 3)
	if _, err := readNetCDF(`{}`, file); fault.CodeOf(err) != fault.TooLarge || !strings.Contains(err.Error(), "stride to 2 or more") {
		t.Errorf("whole: %v", err)
	}
	// The box wraps past the last column, so that the cells between are gone through in pieces.
	s, err := readNetCDF(`{"bounds": [57.8, -1, 0.06, 90]}`, file)
	if err != nil || s.Data.Len() != 4*1100*3 || !slices.Equal(s.Data.Value[s.Data.Len()-3:], []float64{13990, 13991, 15089}) {
		t.Errorf("across the seam: %+v %v", s.Summary, err)
	}
}

func TestNetCDFRefusalsNameTheCause(t *testing.T) {
	grid := netCDFFile(t, "grid-cdf1.nc")
	for options, want := range map[string]string{
		`{}`:                `"air", "cloud"`,
		`{"value": "air"}`:  `"850", "500"`,
		`{"value": "wind"}`: `no variable "wind"`,
		`{"value": "air", "select": {"level": 7}}`:   `level = 7, but the file has "850", "500"`,
		`{"value": "cloud", "select": {"z": 7}}`:     `names "z"`,
		`{"value": "cloud", "stride": -1}`:           "1 or more",
		`{"value": "cloud", "dates": ["May", ""]}`:   `"May"`,
		`{"value": "cloud", "dates": [1997, ""]}`:    "from 1996-01-10 to 1996-01-11T12:00",
		`{"value": "cloud", "bounds": [1, 1, 2, 2]}`: "no cell",
		`{"value": "height", "dates": ["", ""]}`:     "has no times",
		`{"value": "cloud", "x": "lat", "y": "lon"}`: "swap",
		`{"value": "cloud", "time": "level"}`:        "not a coordinate",
		`{"value": "cloud", "decimal": ","}`:         "is for tables",
	} {
		if _, err := readNetCDF(options, grid); err == nil || !strings.Contains(err.Error(), want) || fault.CodeOf(err) == fault.Internal {
			t.Errorf("%s: %v", options, err)
		}
	}
	_, err := readNetCDF(`{"value": "cloud", "covariates": ["air"]}`, grid)
	if question, _ := errors.AsType[*table.Question](err); question == nil || question.Column != "level" {
		t.Errorf("a covariate with levels: %v", err)
	}
	if _, err := readNetCDF(`{}`, gridFile("p", "hPa", 2, 0), gridFile("p", "Pa", 2, 1)); err == nil || !strings.Contains(err.Error(), "different units") {
		t.Errorf("two units: %v", err)
	}
}

// FuzzNetCDF holds that any file gives valid data or an error with a code.
func FuzzNetCDF(f *testing.F) {
	for _, name := range []string{"grid-cdf1", "grid-cdf5", "curved-cdf1", "rotated-cdf1", "stations-cdf1", "counted-cdf1", "indexed-cdf1", "radar-cdf1"} {
		f.Add(netCDFFile(f, name+".nc"), uint8(0))
	}
	options := []string{`{}`, `{"stride": 2, "bounds": [-90, 40, 19, 54]}`, `{"value": "air", "select": {"level": 500}, "covariates": ["height"], "dates": ["1996", ""]}`}
	f.Fuzz(func(t *testing.T, file []byte, choice uint8) {
		s, err := readNetCDF(options[int(choice)%len(options)], file)
		if err == nil {
			if err = s.Data.Validate(); err != nil {
				t.Fatal(err)
			}
		} else if fault.CodeOf(err) == fault.Internal {
			t.Fatal(err)
		}
	})
}
