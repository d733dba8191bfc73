// Package intake holds the operations that turn a file into a data set. They stand apart from
// package engine so that the first picture of the page does not wait for their download.
package intake

import (
	"errors"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// Operations lists the operations by name.
var Operations = map[string]wire.Handler{
	"read":    wire.Handle(read),
	"preview": wire.Handle(preview),
	"prepare": wire.Handle(prepare),
	"preset":  wire.Handle(preset),
	"example": wire.Handle(example),
}

type readRequest struct {
	Bytes []byte `json:"bytes"`
	Options
}

type exampleRequest struct {
	Bytes       []byte `json:"bytes"`
	Preparation string `json:"preparation"`
}

type prepareRequest struct {
	Data dataset.Exchange `json:"data"`
	dataset.Preparation
}

var errNoBytes = errors.New("bytes is missing: give the file's contents as a Uint8Array")

func read(req readRequest) (dataset.Exchange, error) {
	if req.Bytes == nil {
		return dataset.Exchange{}, errNoBytes
	}
	set, err := Read(req.Bytes, req.Options)
	return set.Exchange(), err
}

func preview(req readRequest) (Preview, error) {
	if req.Bytes == nil {
		return Preview{}, errNoBytes
	}
	return Look(req.Bytes, req.Options)
}

func prepare(req prepareRequest) (dataset.Exchange, error) {
	set, err := req.Data.Set().Prepare(req.Preparation)
	return set.Exchange(), err
}

// preset spells out a preset for some data, even one that they cannot take as it stands.
func preset(req prepareRequest) (dataset.Preparation, error) {
	return req.WithPreset(req.Data.Data()), nil
}

func example(req exampleRequest) (dataset.Exchange, error) {
	set, err := Example(req.Bytes, req.Preparation)
	return set.Exchange(), err
}
