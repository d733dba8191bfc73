package main

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/kernels"
)

const settingUsage = "`NAME=VALUE`, such as range=2, velocity=1,0, spread=1,0,0,1 or nugget=0; " +
	"2.range or station.timeRange picks the term"

// parseFamilies reads a sum such as l-matern+station.
func parseFamilies(sum string) (families []kernels.Family, err error) {
	for id := range strings.SplitSeq(sum, "+") {
		family, err := kernels.Lookup(strings.TrimSpace(id))
		if err != nil {
			return nil, err
		}
		families = append(families, family)
	}
	return families, nil
}

// findParameter resolves a name such as range, 2.range or station.timeRange to its term.
func findParameter(families []kernels.Family, name string) (term int, parameter kernels.Parameter, err error) {
	selector, bare, selected := strings.Cut(name, ".")
	isTerm := func(f kernels.Family) bool { return f.ID == selector }
	if _, notNumber := strconv.Atoi(selector); !selected || notNumber != nil && !slices.ContainsFunc(families, isTerm) { // a mixture's names have dots of their own
		bare, selected = name, false
	}
	var found int
	var offers []string
	for i, family := range families {
		offers = append(offers, fmt.Sprintf("term %d (%s) has %s", i+1, family.ID, parameterNames(family)))
		all := slices.Concat(family.Parameters, family.Optional)
		j := slices.IndexFunc(all, func(p kernels.Parameter) bool { return p.Name == bare })
		if j >= 0 && (!selected || selector == family.ID || selector == strconv.Itoa(i+1)) {
			term, parameter = i, all[j]
			found++
		}
	}
	switch found {
	case 0:
		err = misuse("the model has no parameter %q: %s", name, strings.Join(offers, "; "))
	case 1:
	default:
		err = misuse("several terms have %q: say which, as in %d.%s", name, term+1, bare)
	}
	return term, parameter, err
}

// settings are the values that flags give to the parameters of each term, and to the nugget.
type settings struct {
	terms  []object
	nugget any
}

func parseSettings(families []kernels.Family, assignments []string) (settings, error) {
	s := settings{terms: make([]object, len(families))}
	for i := range s.terms {
		s.terms[i] = object{}
	}
	for _, assignment := range assignments {
		name, text, _ := strings.Cut(assignment, "=")
		numbers, err := parseNumbers(text, ",")
		if err != nil {
			return s, misuse("%q is not NAME=VALUE: %v", assignment, err)
		}
		if name == "nugget" {
			s.nugget = shaped(numbers, kernels.Scalar)
			continue
		}
		term, parameter, err := findParameter(families, name)
		if err != nil {
			return s, err
		}
		s.terms[term][parameter.Name] = shaped(numbers, parameter.Kind)
	}
	return s, nil
}

// shaped arranges numbers as a parameter's kind needs. A wrong count is left for the engine to refuse.
func shaped(numbers []float64, kind kernels.Kind) any {
	switch {
	case kind == kernels.Scalar && len(numbers) == 1:
		return numbers[0]
	case kind == kernels.Matrix:
		return slices.Collect(slices.Chunk(numbers, int(math.Sqrt(float64(len(numbers))))))
	}
	return numbers
}

// modelFlags gives a model with all its parameters.
type modelFlags struct {
	source string
	set    *[]string
}

func defineModel(flags *flag.FlagSet) *modelFlags {
	m := &modelFlags{set: repeated(flags, "set", "give a parameter of the families in --model: "+settingUsage)}
	flags.StringVar(&m.source, "model", "", "the `MODEL`: a saved fit, a model in JSON or a file of it, or families as in l-matern+station")
	return m
}

// load reads the model's source, once, as it may be a pipe.
func (m *modelFlags) load() (givenModel, error) {
	if m.source == "" {
		return givenModel{}, misuse("--model is missing: give a saved fit, JSON, or families with --set")
	}
	families, err := parseFamilies(m.source)
	switch {
	case err == nil:
		model, err := m.fromFamilies(families)
		return givenModel{model: model}, err
	case !namesJSON(m.source):
		return givenModel{}, err
	case len(*m.set) > 0:
		return givenModel{}, misuse("--set goes with a list of families, not with a whole model")
	}
	return readModel("--model", m.source)
}

func (m *modelFlags) fromFamilies(families []kernels.Family) (object, error) {
	s, err := parseSettings(families, *m.set)
	if err != nil {
		return nil, err
	}
	for i, term := range s.terms {
		term["family"] = families[i].ID
	}
	model := object{"terms": s.terms}
	if s.nugget != nil {
		model["nugget"] = s.nugget
	}
	return model, nil
}
