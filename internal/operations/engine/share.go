package engine

import (
	"fmt"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

var server likelihood.Server

// Share answers a message from the instance whose peer this one is.
func Share(message []byte) (answer []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			answer, err = nil, fmt.Errorf("a worker failed through a fault in Driftfield: %v", cause)
		}
	}()
	return server.Answer(message)
}
