package main

import (
	"flag"
	"regexp"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/inference/fit"
)

// mixtureMark follows the family mixture in a sum, as in mixture:scale=gamma:winds=2.
var mixtureMark = regexp.MustCompile(`:(scale|winds)=([^:+]*)`)

// defineMixture returns a function that adds the marks of its flags to every mixture in a sum.
func defineMixture(flags *flag.FlagSet) func(sum string) (string, error) {
	law := flags.String("law", "", "the `LAW` of a mixture's sizes, gamma by default; in --model, write mixture:scale=gamma")
	winds := flags.String("winds", "", "the `NUMBER` of a mixture's winds, from 1 to 3; in --model, write mixture:winds=2")
	return func(sum string) (string, error) {
		marks := ""
		if *law != "" {
			marks += ":scale=" + *law
		}
		if *winds != "" {
			marks += ":winds=" + *winds
		}
		if marks != "" && !strings.Contains(sum, "mixture") {
			return sum, misuse("--law and --winds describe a mixture: add --model mixture")
		}
		return strings.ReplaceAll(sum, "mixture", "mixture"+marks), nil
	}
}

// parseTerm reads the family of one term of a sum, with the marks of a mixture.
func parseTerm(written string) (t fit.TermRequest, err error) {
	for _, mark := range mixtureMark.FindAllStringSubmatch(written, -1) {
		if mark[1] == "scale" {
			t.Scale = mark[2]
		} else if count, err := strconv.Atoi(mark[2]); err == nil {
			t.Winds = &count
		} else {
			return t, misuse("winds is %q, but must be a whole number", mark[2])
		}
	}
	bare := flowMark.ReplaceAllString(mixtureMark.ReplaceAllString(written, ""), "")
	t.Family = strings.TrimSpace(strings.ReplaceAll(bare, anisotropicMark, ""))
	return t, nil
}
