//go:build js && wasm

package main

import "github.com/driftfield/driftfield/internal/operations/engine"

// Operations is the whole table. The build replaces this file by the rows that data.wasm answers,
// so that nothing else of the engine is linked.
var Operations = engine.Operations
