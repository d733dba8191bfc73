package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/operations/store"
	"github.com/driftfield/driftfield/kernels"
)

func defineFit(flags *flag.FlagSet) func(*session) error {
	source, request := defineData(flags), defineLikelihood(flags)
	defineSwitch(flags, request, "reml", remlUsage)
	sum := flags.String("model", "l-matern", "the `FAMILIES` to add up, as in l-matern+station; l-matern by default")
	anisotropic, flow, withMixture := defineAnisotropic(flags), defineFlow(flags), defineMixture(flags)
	fixed := repeated(flags, "fix", "hold a parameter at "+settingUsage)
	start := repeated(flags, "start", "start a parameter from `NAME=VALUE`")
	savePath := flags.String("save", "", "write the fit to a `FILE` that the page and the other commands open")
	return func(s *session) error {
		var err error
		*sum, err = withMixture(withFlow(*sum, *flow))
		if err := cmp.Or(err, addTerms(request, *sum, *anisotropic, *fixed, *start), checkDestination(*savePath, s.operand)); err != nil {
			return err
		}
		data, err := loadForMean(s, source, request)
		if err != nil {
			return err
		}
		result, err := s.call("fit", request)
		if err != nil {
			return err
		}
		if *savePath != "" {
			err = save(*savePath, store.FitFile{Name: *sum, Data: source.describe(s, data), Fit: result})
		}
		// A fit that could not be saved is still shown.
		return errors.Join(err, present(s, result, func(w io.Writer, r fit.Result) { printFit(w, r, data.Units) }))
	}
}

// anisotropicMark follows a family in a sum to make that one term anisotropic.
const anisotropicMark = ":anisotropic"

func defineAnisotropic(flags *flag.FlagSet) *bool {
	return flags.Bool("anisotropic", false, "also fit how each term's patterns are stretched; for one term alone, write l-matern"+anisotropicMark+" in --model")
}

func addTerms(request object, sum string, anisotropic bool, fixedFlags, startFlags []string) error {
	var families []kernels.Family
	var terms []object
	for written := range strings.SplitSeq(sum, "+") {
		t, err := parseTerm(written)
		family, unknown := t.Describe()
		if err = cmp.Or(err, unknown); err != nil && namesJSON(sum) {
			return fault.BadOption.Errorf("--model is %.60q, but a model to be fitted is a sum of families, as in l-matern+station", sum)
		} else if err != nil {
			return err
		}
		families, terms = append(families, family), append(terms, object{"family": t.Family, "scale": t.Scale, "winds": t.Winds})
	}
	fixed, fixedErr := parseSettings(families, fixedFlags)
	start, startErr := parseSettings(families, startFlags)
	for i, written := range strings.Split(sum, "+") {
		// The flag passes over a station effect, unless there is nothing else, which the engine then refuses.
		stretched := strings.Contains(written, anisotropicMark) ||
			anisotropic && (fit.TakesAnisotropy(families[i]) || !slices.ContainsFunc(families, fit.TakesAnisotropy))
		terms[i]["anisotropic"], terms[i]["fixed"], terms[i]["start"] = stretched, fixed.terms[i], start.terms[i]
		if flow := flowOf(written); flow != nil {
			terms[i]["flow"] = flow
		}
	}
	request["terms"], request["nugget"] = terms, object{"fixed": fixed.nugget, "start": start.nugget}
	return cmp.Or(fixedErr, startErr)
}

// checkDestination finds before a long fit what would stop it from being saved.
func checkDestination(path, dataPath string) error {
	if path == "" {
		return nil
	}
	if existing, err := os.Stat(path); err == nil {
		if data, err := os.Stat(dataPath); existing.IsDir() || err == nil && os.SameFile(existing, data) {
			return misuse("--save %s is a folder or the data itself: name a new file", path)
		}
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fault.BadFile.Errorf("--save: there is no folder %s", filepath.Dir(path))
	}
	return nil
}

// save replaces the file in one step, so that an interruption leaves the old one whole.
func save(path string, file store.FitFile) error {
	text, err := file.Text()
	if err != nil {
		return err
	}
	if existing, err := os.Lstat(path); err == nil && !existing.Mode().IsRegular() {
		return os.WriteFile(path, []byte(text), 0o644) // a link, a pipe or a device stays what it is
	}
	draft := fmt.Sprintf("%s.%d.part", path, os.Getpid())
	defer os.Remove(draft)
	if err := os.WriteFile(draft, []byte(text), 0o644); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

func defineProfile(flags *flag.FlagSet) func(*session) error {
	source := defineData(flags)
	path := flags.String("fit", "", "the saved `FIT`")
	name := flags.String("parameter", "", "the `NAME` of a row of the fit's table, such as nugget, range, 2.range or velocity.1")
	return func(s *session) error {
		if *path == "" || *name == "" {
			return misuse("profile needs --fit and --parameter")
		}
		given, err := readModel("--fit", *path)
		if err != nil {
			return err
		}
		var result fit.Result
		if json.Unmarshal(given.fit, &result) != nil || len(result.Estimates) == 0 {
			return fault.BadFile.Errorf("%s is not a fit with its estimates: use a file from the page, or from driftfield fit --save", given.name)
		}
		request, err := profileRequest(result, *name)
		if err != nil {
			return err
		}
		for _, c := range result.Mean.Coefficients {
			source.need(c.Name)
		}
		source.given, request["fit"] = given, given.fit
		if request["data"], err = source.load(s); err != nil {
			return err
		}
		return callAndPresent(s, "profile", request, printProfile)
	}
}

// profileRequest picks out one number of a fit. Entries count from 1 here, and from 0 in the engine.
func profileRequest(result fit.Result, name string) (object, error) {
	if name == "nugget" {
		return object{"parameter": name}, nil
	}
	parts := strings.Split(name, ".")
	var index []int
	for len(parts) > 1 {
		entry, err := strconv.Atoi(parts[len(parts)-1])
		if err != nil {
			break
		}
		index, parts = append([]int{entry - 1}, index...), parts[:len(parts)-1]
	}
	var families []kernels.Family
	for _, term := range result.Model.Terms {
		family, err := covariance.TemplateOf(term).Describe()
		if err != nil {
			return nil, err
		}
		families = append(families, family)
	}
	term, parameter, err := findParameter(families, strings.Join(parts, "."))
	if err != nil {
		return nil, err
	}
	var rows []string
	for _, e := range result.Estimates {
		if e.Term == nil || *e.Term != term || e.Parameter != parameter.Name {
			continue
		}
		if slices.Equal(e.Index, index) {
			return object{"term": term, "parameter": parameter.Name, "index": index}, nil
		}
		rows = append(rows, entryName(e.Entry))
	}
	return nil, fault.BadOption.Errorf("--parameter %s is not a row of the fit's table, which has %s", name, strings.Join(rows, ", "))
}
