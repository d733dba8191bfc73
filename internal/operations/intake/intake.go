// Package intake holds the operations that turn a file into a data set. They stand apart from
// package engine so that the first picture of the page does not wait for their download.
package intake

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

type readRequest struct {
	Bytes []byte `json:"bytes,omitempty"` // the contents of the file
	Files []File `json:"files,omitempty"` // in place of bytes: a file for each station or period, and any file of sites
	Options
	Time *string `json:"time"` // one column, or several, as in "year+month+day", or "" for places only
}

type previewRequest struct {
	readRequest
	Whole bool `json:"whole"` // looks through all the rows for a question, as reading does
}

type exampleRequest struct {
	Bytes       []byte `json:"bytes"`
	Preparation string `json:"preparation"`
}

type prepareRequest struct {
	Data dataset.Exchange `json:"data" ts:"Data"`
	dataset.Preparation
	// Takes whatever the options leave open from the recipe of `data`, so that rows can be chosen without losing it.
	KeepRecipe bool `json:"keepRecipe"`
}

func (req readRequest) parts() ([]File, Options, error) {
	o, files := req.Options, req.Files
	if req.Time != nil {
		o.Time, o.Timeless = *req.Time, *req.Time == ""
	}
	switch {
	case req.Bytes != nil && files != nil:
		return nil, o, fault.BadOption.Errorf("bytes and files are both given: put every file in files")
	case req.Bytes != nil:
		files = []File{{Bytes: req.Bytes}}
	case len(files) == 0:
		return nil, o, fault.BadOption.Errorf("bytes is missing: give the file's contents as a Uint8Array, or several files as files: [{ name, bytes }]")
	}
	if i := slices.IndexFunc(files, func(f File) bool { return f.Bytes == nil }); i >= 0 {
		return nil, o, fault.BadOption.Errorf("files[%d].bytes is missing: give the file's contents as a Uint8Array", i)
	}
	return files, o, nil
}

// ReadFile answers the operation read.
func ReadFile(req readRequest) (dataset.Exchange, error) {
	files, o, err := req.parts()
	if err != nil {
		return dataset.Exchange{}, err
	}
	set, err := ReadFiles(files, o)
	return set.Exchange(), err
}

// PreviewFile shows how a file would be read, and what must be asked first.
func PreviewFile(req previewRequest) (Preview, error) {
	files, o, err := req.parts()
	if err != nil {
		return Preview{}, err
	}
	o.Whole = req.Whole
	return LookAt(files, o)
}

// Prepare answers the operation prepare.
func Prepare(req prepareRequest) (dataset.Exchange, error) {
	req.Data.Add(req.Data.AlignBareTimes()...)
	apply := prepare.Apply
	if req.KeepRecipe {
		apply = prepare.Amend
	}
	set, err := apply(req.Data.Set(), req.Preparation)
	return set.Exchange(), err
}

// Preset spells out a preset for some data, even one that they cannot take as it stands.
func Preset(req prepareRequest) (dataset.Preparation, error) {
	return prepare.WithPreset(req.Preparation, req.Data.Data()), nil
}

// ReadExample reads one of the files in examples/.
func ReadExample(req exampleRequest) (dataset.Exchange, error) {
	set, err := Example(req.Bytes, req.Preparation)
	return set.Exchange(), err
}
