package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/workflow/analyse"
)

// rates are per cents of some simulated runs.
type rates struct {
	clear, speedCovered, velocityCovered float64
}

// measure analyses simulated data, and writes a line for each run to details.
func measure(seed uint64, runs int, drifts bool, details io.Writer) (r rates) {
	const drawsOfAWorld = 4 // since its factorisation takes as long as an analysis
	var w world
	var rng *rand.Rand
	count := func(rate *float64, happened bool) bool {
		if happened {
			*rate += 100 / float64(runs)
		}
		return happened
	}
	for run := range runs {
		if run%drawsOfAWorld == 0 {
			rng = rand.New(rand.NewPCG(seed, uint64(run)))
			w = newWorld(rng, run/drawsOfAWorld, drifts)
		}
		set, about := w.draw(rng)
		result := must(analyse.Run(context.Background(), analyse.Request{Set: set}))
		d := result.Drift
		count(&r.clear, d.Status == report.StatusClear)
		fmt.Fprintf(details, "%3d %-44s %s: %-7s %.1f", run, w.name, about, d.Status, d.SpeedInterval)
		if drifts {
			speed := math.Hypot(w.velocity[0], w.velocity[1])
			inInterval := count(&r.speedCovered, d.SpeedInterval != nil && d.SpeedInterval[0] <= speed && speed <= d.SpeedInterval[1])
			inEllipse := false
			if e := d.Ellipse; e != nil {
				x, y := w.velocity[0]-d.Velocity[0], w.velocity[1]-d.Velocity[1]
				sin, cos := math.Sincos(e.Angle)
				inEllipse = count(&r.velocityCovered, math.Hypot((x*cos+y*sin)/e.Major, (y*cos-x*sin)/e.Minor) <= 1)
			}
			fmt.Fprintf(details, " truth %.1f %v %v", speed, inInterval, inEllipse)
		}
		for _, c := range result.Choices {
			fmt.Fprint(details, " ", c.Value)
		}
		fmt.Fprintln(details)
	}
	return r
}
