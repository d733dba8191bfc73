package main

import (
	"flag"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// targetFlags says where to predict or to draw.
type targetFlags struct{ grid, file string }

func defineTargets(flags *flag.FlagSet) *targetFlags {
	t := &targetFlags{}
	flags.StringVar(&t.grid, "grid", "", "the `AXES` of space and then time, in the units that read shows, each as from:to:count, as in 0:10:21,0:10:21,1:30:30")
	flags.StringVar(&t.file, "at", "", "the `POINTS`: a file of places and times, in the columns and units of FILE")
	return t
}

func (t *targetFlags) given() bool { return t.grid != "" || t.file != "" }

// load returns the points, with any covariates that rasters have for them.
func (t *targetFlags) load(s *session, source *dataFlags, data dataset.Exchange) (dataset.Exchange, error) {
	at, err := t.points(s, source, data)
	if err != nil {
		return at, err
	}
	points := at.Data()
	err = source.rasters.fill(s, &points, data.Units)
	at.Covariates = points.Covariates
	return at, err
}

func (t *targetFlags) points(s *session, source *dataFlags, data dataset.Exchange) (dataset.Exchange, error) {
	switch {
	case t.file == "":
		at, err := parseGrid(t.grid)
		if data.Units.Centre != nil && isNear(at.X, data.Sites.Longitude) && isNear(at.Y, data.Sites.Latitude) {
			s.status.warn([]string{"--grid looks like longitudes and latitudes, but was taken as km from the data's centre. " +
				"For degrees, use --map, or list the points in a file and give it as --at."})
		}
		return at, err
	case t.file == "-" && s.operand == "-":
		return dataset.Exchange{}, misuse("standard input can hold the data or --at, but not both: name a file for one")
	case t.grid == "":
		return source.loadPoints(s, t.file, data)
	}
	return dataset.Exchange{}, misuse("--grid and --at both say where: leave out one of them")
}

// isNear reports whether an axis lies within the range of the sites, widened to three times its length.
func isNear(axis, sites []float64) bool {
	if len(axis) == 0 || len(sites) == 0 {
		return false
	}
	low, high := slices.Min(sites), slices.Max(sites)
	return slices.Min(axis) >= 2*low-high && slices.Max(axis) <= 2*high-low
}

// parseGrid lists the points of a grid, with x changing fastest and time slowest.
func parseGrid(text string) (at dataset.Exchange, err error) {
	var axes [][]float64
	size := 1.0
	for part := range strings.SplitSeq(text, ",") {
		axis, err := parseNumbers(part, ":")
		if err != nil || len(axis) != 3 || axis[2] < 1 || axis[2] != math.Trunc(axis[2]) {
			return at, misuse("--grid: %q is not from:to:count, such as 0:10:21", part)
		}
		axes, size = append(axes, axis), size*axis[2]
	}
	if len(axes) < 2 || len(axes) > 4 {
		return at, misuse("--grid needs one to three axes of space and then one of time")
	}
	if size > dataset.MaxObservations {
		return at, fault.TooLarge.Errorf("--grid has %.0f points and the limit is 2 million", size)
	}
	columns := make([][]float64, 4)
	for point := range int(size) {
		for i, axis := range axes {
			count := int(axis[2])
			columns[i] = append(columns[i], axis[0]+(axis[1]-axis[0])*float64(point%count)/float64(max(count-1, 1)))
			point /= count
		}
	}
	at.T, columns[len(axes)-1] = columns[len(axes)-1], nil
	at.X, at.Y, at.Z = columns[0], columns[1], columns[2]
	return at, nil
}
