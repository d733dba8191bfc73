package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"

	"github.com/driftfield/driftfield/checks/internal/check"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/workflow/analyse"
)

// rates are per cents of some simulated runs.
type rates struct {
	clear, speedCovered, velocityCovered float64
}

// drawsOfAWorld share one factorisation, which takes as long as an analysis.
const drawsOfAWorld = 4

// measure analyses simulated data on all cores, and writes a line for each run to details.
func measure(seed uint64, runs int, drifts bool, details io.Writer) (r rates) {
	var workers sync.WaitGroup
	var mutex sync.Mutex
	count := func(rate *float64, happened bool) {
		if happened {
			*rate += 100 / float64(runs)
		}
	}
	for worker, step := 0, runtime.GOMAXPROCS(0); worker < step; worker++ {
		workers.Go(func() {
			for first := worker * drawsOfAWorld; first < runs; first += step * drawsOfAWorld {
				rng := rand.New(rand.NewPCG(seed, uint64(first)))
				w := newWorld(rng, first/drawsOfAWorld, drifts)
				for run := first; run < min(first+drawsOfAWorld, runs); run++ {
					set, about := w.draw(rng)
					result := check.Must(analyse.Run(context.Background(), analyse.Request{Set: set}))
					d := result.Drift
					inInterval, inEllipse := covers(d.Drift, w.velocity)
					mutex.Lock()
					count(&r.clear, d.Status == report.StatusClear)
					count(&r.speedCovered, inInterval)
					count(&r.velocityCovered, inEllipse)
					fmt.Fprintf(details, "%3d %s, %.1f; %s: %s %.1f %v %v;", run, w.name, w.velocity, about, d.Status, d.SpeedInterval, inInterval, inEllipse)
					for _, c := range result.Choices {
						fmt.Fprint(details, " ", c.Value)
					}
					fmt.Fprintln(details)
					mutex.Unlock()
				}
			}
		})
	}
	workers.Wait()
	return r
}

// covers reports whether the speed's interval and the velocity's ellipse hold the truth. One that is missing does not.
func covers(d uncertainty.Drift, truth []float64) (inInterval, inEllipse bool) {
	if truth == nil {
		return false, false
	}
	speed := math.Hypot(truth[0], truth[1])
	if e := d.Ellipse; e != nil {
		x, y := truth[0]-d.Velocity[0], truth[1]-d.Velocity[1]
		sin, cos := math.Sincos(e.Angle)
		inEllipse = math.Hypot((x*cos+y*sin)/e.Major, (y*cos-x*sin)/e.Minor) <= 1
	}
	return d.SpeedInterval != nil && d.SpeedInterval[0] <= speed && speed <= d.SpeedInterval[1], inEllipse
}
