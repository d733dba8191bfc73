// Command temperature writes examples/simulated-temperature.json.gz: invented daily maxima with the design
// of the temperature data of Ma (arXiv:2511.07959), 689 stations over 365 days with a quarter missing.
//
//	go run ./scripts/temperature
package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

const stationCount, days = 689, 365

// weather is the anomaly before its daily scale, in km and days.
const weather = `{"nugget": 0.05, "terms": [{"family": "l-matern", "variance": 1, "range": 200, "smoothness": 0.7,
	"velocity": [90, -40], "spread": [[0.3, 0], [0, 0.3]]}]}`

const note = "Simulated: no station, height or temperature here is real. The weather is an L-Matérn field that drifts " +
	"90 km east and 40 km south each day, on top of a season, slopes in place and height, and a scale that changes from day to day."

// outline is a rough California, as longitudes and latitudes.
var outline = [][2]float64{{-124.2, 42}, {-120, 42}, {-120, 39}, {-114.6, 35}, {-114.6, 32.7}, {-117.1, 32.5},
	{-118.4, 33.9}, {-120.6, 34.5}, {-122.5, 37.6}, {-124.3, 40.3}}

type station struct {
	Name      string  `json:"name"`
	Longitude float64 `json:"longitude"`
	Latitude  float64 `json:"latitude"`
	Elevation float64 `json:"elevation"`
	Values    []*int  `json:"values"`
	x, y      float64
}

func main() {
	random := rand.New(rand.NewPCG(2511, 7959))
	stations := placeStations(random)
	if err := errors.Join(measure(stations, random), write("examples/simulated-temperature.json.gz", stations)); err != nil {
		log.Fatal(err)
	}
}

func placeStations(random *rand.Rand) (stations []station) {
	units := dataset.Units{Centre: []float64{-119.6, 37.2}}
	for len(stations) < stationCount {
		x, y := 1100*(random.Float64()-0.5), 1100*(random.Float64()-0.5)
		if longitude, latitude, _ := units.LonLat(x, y); isInside(longitude, latitude) {
			inland := 0.85*x + 0.52*y - 90 // km across a ridge that runs from north-west to south-east
			height := (500 + 2200*math.Exp(-inland*inland/(2*55*55))) * random.Float64()
			stations = append(stations, station{fmt.Sprintf("SIM%03d", len(stations)+1),
				math.Round(1e3*longitude) / 1e3, math.Round(1e3*latitude) / 1e3, math.Round(height), make([]*int, days), x, y})
		}
	}
	return stations
}

// isInside counts the sides of the outline that lie to the west.
func isInside(longitude, latitude float64) (inside bool) {
	for i, a := range outline {
		b := outline[(i+1)%len(outline)]
		if (a[1] > latitude) != (b[1] > latitude) && a[0]+(latitude-a[1])/(b[1]-a[1])*(b[0]-a[0]) < longitude {
			inside = !inside
		}
	}
	return inside
}

// measure fills in whole degrees Fahrenheit. Stations go silent for 12 days at a time, on average.
func measure(stations []station, random *rand.Rand) error {
	var model kernels.Model
	if err := json.Unmarshal([]byte(weather), &model); err != nil {
		return err
	}
	var points []form.Point
	for day := range days {
		for _, s := range stations {
			points = append(points, form.Point{X: s.x, Y: s.y, T: float64(day)})
		}
	}
	method := simulate.Method{Kind: simulate.Vecchia, Neighbors: 60}
	anomalies, _, err := simulate.Draw(context.Background(), model, 2, points, simulate.Options{Seed: 1, Method: method})
	if err != nil {
		return err
	}
	silent, unrest := make([]bool, len(stations)), 0.0
	for day := range days {
		summer := math.Cos(2 * math.Pi * float64(day-205) / 365.25)
		unrest = 0.8*unrest + 0.1*random.NormFloat64()
		scale := (5.5 - summer) * math.Exp(unrest)
		for i, s := range stations {
			if chance := random.Float64(); day == 0 {
				silent[i] = chance < 0.25
			} else {
				silent[i] = silent[i] && chance > 1.0/12 || !silent[i] && chance < 1.0/36
			}
			if !silent[i] {
				climate := 77 + 17*summer + 0.006*s.x - 0.009*s.y - 0.0105*s.Elevation
				s.Values[day] = new(int(math.Round(climate + scale*anomalies[day*len(stations)+i])))
			}
		}
	}
	return nil
}

func write(path string, stations []station) error {
	var file bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&file, gzip.BestCompression)
	err := json.NewEncoder(packer).Encode(map[string]any{
		"title":        "Simulated daily maximum temperatures",
		"credit":       "Simulated by Driftfield, with the numbers of stations and days of the temperature data in Ma (arXiv:2511.07959)",
		"licence":      "MIT",
		"note":         note,
		"variable":     "tmax",
		"unit":         "°F",
		"firstDay":     "2001-01-01",
		"preparation":  "paper",
		"preparations": map[string]dataset.Preparation{"paper": {Preset: "temperature"}},
		"stations":     stations,
	})
	if err = errors.Join(err, packer.Close()); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}
