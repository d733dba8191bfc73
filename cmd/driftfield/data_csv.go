package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/rasterfile"
)

type column struct {
	name   string
	values []float64
}

// printCSV writes some points and those of the columns that are not empty. It adds what the
// data knows of the points: their degrees, their dates and the names of the stations among them.
func printCSV(w io.Writer, at dataset.Data, data dataset.Exchange, more ...column) {
	longitude, latitude := column{name: "longitude"}, column{name: "latitude"}
	for i := 0; data.Units.Centre != nil && i < len(at.Y); i++ {
		east, north, _ := data.Units.LonLat(at.X[i], at.Y[i])
		longitude.values, latitude.values = append(longitude.values, east), append(latitude.values, north)
	}
	columns := append([]column{{"x", at.X}, {"y", at.Y}, {"z", at.Z}, {"t", at.T}, longitude, latitude}, more...)
	columns = slices.DeleteFunc(columns, func(c column) bool { return len(c.values) == 0 })
	var line []byte
	for _, c := range columns {
		line = append(append(line, rasterfile.CSVText(c.name)...), ',')
	}
	_, dated := data.Units.Date(0)
	if dated {
		line = append(line, "date,"...)
	}
	stations := stationsAt(at, data.Sites)
	if stations != nil {
		line = append(line, "station,"...)
	}
	fmt.Fprintf(w, "%s\n", line[:len(line)-1])
	for i := range at.Len() {
		line = line[:0]
		for _, c := range columns {
			line = append(strconv.AppendFloat(line, c.values[i], 'g', -1, 64), ',')
		}
		if dated {
			date, _ := data.Units.Date(at.T[i])
			line = append(date.AppendFormat(line, time.RFC3339Nano), ',')
		}
		if stations != nil {
			line = append(append(line, rasterfile.CSVText(stations[i])...), ',')
		}
		fmt.Fprintf(w, "%s\n", line[:len(line)-1])
	}
}

// stationsAt returns the name of the site at each point, or nil if none has one.
// Sites are listed without their heights, so points in three dimensions have no names.
func stationsAt(at dataset.Data, sites dataset.Sites) []string {
	names, named := make([]string, at.Len()), sites.NamesByPlace()
	for i := range names {
		names[i] = named[at.PlaceOnMap(i)]
	}
	if len(at.Z) > 0 || !slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		return nil
	}
	return names
}
