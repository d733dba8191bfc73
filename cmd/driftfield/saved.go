package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/operations/store"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// givenModel is a model as a request holds it, with all else that is known if it comes from a fit.
type givenModel struct {
	model any
	name  string // for messages
	fit   json.RawMessage
	mean  *likelihood.Mean
	data  *store.FittedData // nil unless a saved fit describes its data
}

// namesJSON reports whether a flag's value is JSON, or is meant as the path of a file.
func namesJSON(source string) bool {
	_, err := os.Stat(source)
	return err == nil || strings.ContainsAny(source, `{./\`)
}

// readModel takes a model, a fit or a saved fit, as JSON or from a file.
func readModel(flagName, source string) (given givenModel, err error) {
	text := []byte(source)
	if given.name = flagName; !strings.HasPrefix(strings.TrimSpace(source), "{") {
		if text, err = os.ReadFile(source); err != nil {
			return given, err
		}
		given.name, text = source, bytes.TrimPrefix(text, []byte("\ufeff"))
	}
	var file struct{ Format string }
	if err := json.Unmarshal(text, &file); err != nil {
		return given, fault.BadFile.Errorf("%s: this is not a JSON object (%w)", given.name, err)
	}
	if file.Format != "" {
		saved, err := store.ParseFitFile(string(text))
		if err != nil {
			return given, fmt.Errorf("%s: %w", given.name, err)
		}
		text, given.data = saved.Fit, saved.Data
	}
	var fit struct {
		Model json.RawMessage
		Mean  *likelihood.Mean
	}
	// A mean in another form is left out, and the model still serves.
	if json.Unmarshal(text, &fit) != nil {
		fit.Mean = nil
	}
	if given.model, given.mean = json.RawMessage(text), fit.Mean; fit.Model != nil {
		given.model, given.fit = fit.Model, text
	}
	return given, nil
}

// meanForm returns the form of the mean that a fit was made with, and "constant" for any other model.
func (g givenModel) meanForm() any {
	switch {
	case g.mean == nil || g.mean.Estimated && len(g.mean.Coefficients) == 0:
		return "constant"
	case !g.mean.Estimated:
		return g.mean.Value
	}
	var names []string
	for _, c := range g.mean.Coefficients {
		names = append(names, c.Name)
	}
	return object{"covariates": names}
}

// loadConditions puts the model and the data in a request. Unless a flag has set the mean,
// it takes the form that a fit was made with.
func loadConditions(s *session, source *dataFlags, model *modelFlags, request object) (data dataset.Exchange, err error) {
	if source.given, err = model.load(); err != nil {
		return data, err
	}
	if request["model"] = source.given.model; request["mean"] == nil {
		request["mean"] = source.given.meanForm()
	}
	return loadForMean(s, source, request)
}
