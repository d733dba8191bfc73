// Command native answers the calls of the JavaScript API without WebAssembly, one line of JSON for
// each, so that the release's numbers can be checked in seconds.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/engine"
)

type question struct {
	Operation string
	JSON      string
	Files     [][]byte
}

type answer struct {
	JSON   string `json:"json"`
	Arrays []any  `json:"arrays"`
	Error  string `json:"error,omitempty"`
}

func (q question) answer() answer {
	request := wire.Message{JSON: []byte(q.JSON)}
	for _, file := range q.Files {
		request.Arrays = append(request.Arrays, file)
	}
	result, err := engine.Call(context.Background(), engine.Local(nil), q.Operation, request)
	if err != nil {
		return answer{Error: err.Error()}
	}
	message, err := wire.Encode(result)
	if err != nil {
		return answer{Error: err.Error()}
	}
	return answer{JSON: string(message.JSON), Arrays: message.Arrays}
}

func main() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for in.More() {
		var q question
		if err := in.Decode(&q); err != nil {
			log.Fatal(err)
		}
		if err := out.Encode(q.answer()); err != nil {
			log.Fatal(err)
		}
	}
}
