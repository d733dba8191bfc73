// Command rain holds the operation analyse, with no options, to its targets on rain: at daily gauges, and in radar
// nowcasts beside another forecast's scores. The data are not shipped; docs/rain.md says where they come from.
//
//	go run ./checks/rain [-gauges FILE] [-choose TOPIC=VALUE] [RADAR.csv=CRPS,BRIER ...]
package main

import (
	"flag"
	"log"
	"os"
	"strings"

	"github.com/driftfield/driftfield/checks/internal/check"
)

func main() {
	gauges := flag.String("gauges", "", "the `FILE` of daily rain in mm at some gauges")
	overrides := check.Object{}
	flag.Func("choose", "settle one choice, as `TOPIC=VALUE`, to see what it is worth", func(text string) error {
		topic, value, _ := strings.Cut(text, "=")
		overrides[topic] = value
		return nil
	})
	flag.Parse()
	log.SetFlags(0)
	if *gauges == "" && flag.NArg() == 0 {
		log.Fatal("give -gauges FILE, or radar events as FILE=CRPS,BRIER with the scores of the forecast to beat")
	}
	t := trial{&check.Verdicts{Out: os.Stdout}, overrides}
	if *gauges != "" {
		set := readRain(*gauges)
		t.hiddenGauges(set)
		t.tomorrow(set)
	}
	if flag.NArg() > 0 {
		t.radar(flag.Args())
	}
	t.Conclude()
}
