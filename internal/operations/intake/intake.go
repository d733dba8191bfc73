// Package intake holds the operations that turn a file into a data set. They stand apart from
// package engine so that the first picture of the page does not wait for their download.
package intake

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

type readRequest struct {
	Bytes []byte `json:"bytes"` // the contents of the file
	Options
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

var errNoBytes = fault.BadOption.Errorf("bytes is missing: give the file's contents as a Uint8Array")

// ReadFile answers the operation read.
func ReadFile(req readRequest) (dataset.Exchange, error) {
	if req.Bytes == nil {
		return dataset.Exchange{}, errNoBytes
	}
	set, err := Read(req.Bytes, req.Options)
	return set.Exchange(), err
}

// PreviewFile shows how a file would be read, and what must be asked first.
func PreviewFile(req readRequest) (Preview, error) {
	if req.Bytes == nil {
		return Preview{}, errNoBytes
	}
	return Look(req.Bytes, req.Options)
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
