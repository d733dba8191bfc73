package store

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/version"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

const fitFormat = "driftfield-fit"

// FitFile is a fit as a file holds it. It describes the data but has none of the observations.
type FitFile struct {
	Name string          `json:"name"`
	Data *FittedData     `json:"data,omitempty"`
	Fit  json.RawMessage `json:"fit" ts:"Fit"`
}

// FittedData says what a fit was made on.
type FittedData struct {
	Name    string          `json:"name"`
	Units   dataset.Units   `json:"units"`
	Summary dataset.Summary `json:"summary,omitzero"`
	Columns dataset.Columns `json:"columns,omitzero"` // the columns of the file that were read

	// The options that read was given, without the file of sites.
	Reading map[string]any `json:"reading,omitempty"`

	// Preparation is what was done to the values of the file before the fit.
	Preparation *dataset.Preparation `json:"preparation,omitempty"`
}

type versionedFitFile struct {
	Format    string `json:"format"`
	Version   int    `json:"version"`   // of the format
	WrittenBy string `json:"writtenBy"` // the version of Driftfield
	FitFile
}

// Text returns the contents of the file.
func (f FitFile) Text() (string, error) {
	if !isFit(f.Fit) {
		return "", errNotAFit
	}
	text, err := json.MarshalIndent(versionedFitFile{fitFormat, f.version(), version.Number, f}, "", "  ")
	return string(text) + "\n", err
}

// ParseFitFile reads the contents of a file of any version so far.
func ParseFitFile(text string) (FitFile, error) {
	var file versionedFitFile
	err := json.Unmarshal([]byte(strings.TrimPrefix(text, "\ufeff")), &file)
	switch {
	case file.Format != fitFormat && !strings.Contains(text, fitFormat):
		return FitFile{}, fault.BadFile.Errorf("this is not a saved fit: use a file from the page, or from driftfield fit --save")
	case file.Version > fitFileVersion:
		return FitFile{}, fmt.Errorf("this fit %w", errNewer)
	case err != nil, file.Format != fitFormat, file.Version < 1, !isFit(file.Fit):
		return FitFile{}, Damaged.Errorf("this saved fit is damaged or cut short: save it again")
	}
	return file.FitFile, nil
}

type textRequest struct {
	Text string `json:"text"`
}

// ReadFitFile is ParseFitFile as an operation.
func ReadFitFile(req textRequest) (FitFile, error) { return ParseFitFile(req.Text) }
