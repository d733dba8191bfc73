//go:build js && wasm

package main

import (
	"syscall/js"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/wasm/bridge"
)

// needsHDF5 never reaches a caller: the worker hands the request back, and its lane repeats it in one that has the library.
const needsHDF5 fault.Code = "needs-hdf5"

// hdf5 is a file that web/engine/hdf5.js holds open until the call ends.
type hdf5 struct{ file js.Value }

func openHDF5(file []byte) (*netcdf.File, error) {
	library := bridge.Worker.Get("hdf5")
	if !library.Truthy() {
		return nil, needsHDF5.Errorf("the reader of NetCDF-4 is not loaded")
	}
	opened, err := valueOf(library.Call("open", bridge.BytesToJS(file)))
	if err != nil {
		return nil, err
	}
	f := &netcdf.File{Container: hdf5{opened}}
	return f, wire.Decode(wire.Message{JSON: []byte(opened.Get("header").String())}, f)
}

func valueOf(outcome js.Value) (js.Value, error) {
	if filter := outcome.Get("filter"); filter.Truthy() {
		return outcome, fault.Unsupported.Errorf("the file is compressed with %.60q, which cannot be read: repack it with `nccopy -F none -d 4 in.nc out.nc`", filter.String())
	}
	if failure := outcome.Get("failure"); !failure.IsUndefined() {
		return outcome, netcdf.Damaged(failure.String())
	}
	return outcome.Get("value"), nil
}

// Numbers implements netcdf.Container.
func (h hdf5) Numbers(v *netcdf.Variable, ranges []netcdf.Range) ([]float64, error) {
	slab := []any{}
	for _, r := range ranges {
		slab = append(slab, []any{r.Start, r.Start + r.Count*r.Step, r.Step})
	}
	view, err := valueOf(h.file.Call("numbers", v.Name, slab))
	if err != nil {
		return nil, err
	}
	return bridge.FloatsFromJS(view), nil
}

// Texts implements netcdf.Container.
func (h hdf5) Texts(v *netcdf.Variable) (texts []string, err error) {
	list, err := valueOf(h.file.Call("texts", v.Name))
	if err != nil {
		return nil, err
	}
	err = wire.Decode(wire.Message{JSON: []byte(list.String())}, &texts)
	return texts, err
}
