package store

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// Binary records and files are sealed alike: a signature; the version; each part after its length
// in bytes; and a CRC-32 of all that. Integers have 32 bits, and everything is little-endian.
var (
	contentsFormat  = sealedFormat{"DFLD", contentsVersion} // the parts are a data set's JSON and then each array that it refers to
	workspaceFormat = sealedFormat{"DFWS", 1}               // the parts alternate between an entry and its contents
)

type sealedFormat struct {
	signature string
	version   uint32
}

const (
	dataKind = "data"
	fitKind  = "fit"
)

// The codes of the store's own errors.
const (
	Damaged      fault.Code = "damaged"       // a record or a file that is corrupt or cut short
	NewerVersion fault.Code = "newer-version" // one that a later release wrote
	NotStored    fault.Code = "not-stored"    // there is no such record
)

var (
	errDamaged = Damaged.Errorf("is damaged and cannot be opened: everything else is intact")
	errNewer   = NewerVersion.Errorf("was saved by a newer version of Driftfield: reload the page, or update, to open it")
	errNotAFit = fault.BadOption.Errorf("fit must be what the fit operation returns, with its model and logLikelihood")
)

// entry is a record on the shelf Entries.
type entry struct {
	Version int             `json:"version"`
	Kind    string          `json:"kind" ts:"'data' | 'fit'"`
	ID      string          `json:"id"`
	Name    string          `json:"name"`
	Saved   string          `json:"saved"`
	Summary dataset.Summary `json:"summary,omitzero"`
	DataSet string          `json:"dataSet"`
	Fit     json.RawMessage `json:"fit,omitempty" ts:"Fit"`
	Details json.RawMessage `json:"details,omitempty"`
}

// decodeEntry makes what it can of a record, so that even a newer one can be named.
// The record must have the given id, unless that is empty.
func decodeEntry(id string, record []byte) (entry, error) {
	var e entry
	err := json.Unmarshal(record, &e)
	what := "A stored record"
	if e.Name != "" {
		what = fmt.Sprintf("The stored record %q", e.Name)
	}
	switch {
	case e.Version > entryVersion:
		return e, fmt.Errorf("%s %w", what, errNewer)
	case err != nil, e.Version < 1, e.ID == "", id != "" && e.ID != id, e.Kind != dataKind && (e.Kind != fitKind || !isFit(e.Fit)):
		return e, fmt.Errorf("%s %w", what, errDamaged)
	}
	return e, nil
}

func isFit(text json.RawMessage) bool {
	var fit struct {
		Model         struct{ Terms []struct{ Family string } }
		LogLikelihood *float64
	}
	return json.Unmarshal(text, &fit) == nil && len(fit.Model.Terms) > 0 && fit.LogLikelihood != nil
}

var little = binary.LittleEndian

func (f sealedFormat) seal(parts [][]byte) []byte {
	size := 12
	for _, part := range parts {
		size += 4 + len(part)
	}
	sealed := little.AppendUint32(append(make([]byte, 0, size), f.signature...), f.version)
	for _, part := range parts {
		sealed = append(little.AppendUint32(sealed, uint32(len(part))), part...)
	}
	return little.AppendUint32(sealed, crc32.ChecksumIEEE(sealed))
}

func (f sealedFormat) unseal(sealed []byte) ([][]byte, error) {
	if len(sealed) < 12 || string(sealed[:4]) != f.signature {
		return nil, errDamaged
	}
	if little.Uint32(sealed[4:]) > f.version {
		return nil, errNewer
	}
	end := len(sealed) - 4
	parts := splitParts(sealed[8:end])
	if crc32.ChecksumIEEE(sealed[:end]) != little.Uint32(sealed[end:]) || len(parts) == 0 {
		return nil, errDamaged
	}
	return parts, nil
}

func encodeContents(data dataset.Exchange) ([]byte, error) {
	message, err := wire.Encode(data)
	if err != nil {
		return nil, err
	}
	parts := [][]byte{message.JSON}
	for _, array := range message.Arrays {
		floats := array.(wire.Floats)
		part := make([]byte, 0, 8*len(floats))
		for _, v := range floats {
			part = little.AppendUint64(part, math.Float64bits(v))
		}
		parts = append(parts, part)
	}
	return contentsFormat.seal(parts), nil
}

func decodeContents(record []byte) (data dataset.Exchange, err error) {
	parts, err := contentsFormat.unseal(record)
	if err != nil {
		return data, err
	}
	message := wire.Message{JSON: parts[0]}
	for _, part := range parts[1:] {
		floats := make(wire.Floats, len(part)/8)
		for i := range floats {
			floats[i] = math.Float64frombits(little.Uint64(part[8*i:]))
		}
		message.Arrays = append(message.Arrays, floats)
	}
	if wire.Decode(message, &data) != nil || data.Data().Validate() != nil {
		return data, errDamaged
	}
	return data.Set().Exchange(), nil // which gives a notice to each warning that was stored without one
}

// splitParts returns nil unless the lengths account for every byte.
func splitParts(body []byte) (parts [][]byte) {
	for len(body) > 0 {
		if len(body) < 4 || int64(little.Uint32(body)) > int64(len(body)-4) {
			return nil
		}
		end := 4 + int(little.Uint32(body))
		parts, body = append(parts, body[4:end]), body[end:]
	}
	return parts
}
