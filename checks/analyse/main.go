// Command analyse holds the operation analyse to its targets: on simulated data whose drift is known, on the
// examples, and on any of three public data sets whose paths are given. Run it from the root of the project.
//
//	go run ./checks/analyse [-runs 100] [-seed 1] [-v] [-only drifting|still|examples|files]
//		[-wind wind.data -wind-sites stations.csv] [-tmax tmax-59.csv.gz] [-radar radar.csv]
package main

import (
	"flag"
	"io"
	"log"
	"os"

	"github.com/driftfield/driftfield/checks/internal/check"
)

type verdicts struct{ check.Verdicts }

func main() {
	runs := flag.Int("runs", 100, "simulations with a drift, and as many without")
	seed := flag.Uint64("seed", 1, "of the designs, the fields and the values")
	verbose := flag.Bool("v", false, "print a line for each simulation")
	only := flag.String("only", "", "run one part: drifting, still, examples or files")
	wind := flag.String("wind", "", "the `FILE` of the Irish wind with a column for each station, as Haslett and Raftery published it")
	windSites := flag.String("wind-sites", "", "the `FILE` of its stations")
	tmax := flag.String("tmax", "", "the `FILE` of NOAA's daily maximum temperatures at 59 stations, 1990 to 1993")
	radar := flag.String("radar", "", "the `FILE` of the Sydney radar scans")
	flag.Parse()
	log.SetFlags(0)

	v, details := &verdicts{check.Verdicts{Out: os.Stdout}}, io.Discard
	if *verbose {
		details = os.Stdout
	}
	wanted := func(part string) bool { return *only == "" || *only == part }
	if wanted("examples") {
		v.irish("the Irish example", example("irish-wind.json"))
		v.pm10()
	}
	if wanted("files") && *wind != "" {
		v.irish(*wind, table(*wind, *windSites))
	}
	if wanted("files") && *tmax != "" {
		v.temperatures(table(*tmax, ""))
	}
	if wanted("files") && *radar != "" {
		v.radar(table(*radar, ""))
	}
	if wanted("drifting") {
		r := measure(*seed, *runs, true, details)
		v.Add(r.speedCovered >= 89.99, "with a drift: the speed's interval holds the truth in %.0f%% (at least 90); the velocity's ellipse in %.0f%%; clear in %.0f%%",
			r.speedCovered, r.velocityCovered, r.clear)
	}
	if wanted("still") {
		r := measure(*seed, *runs, false, details)
		v.Add(r.clear <= 7.01, "without a drift: clear in %.0f%% (at most 7)", r.clear)
	}
	v.Conclude()
}
