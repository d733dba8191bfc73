package likelihood

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"weak"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Peer posts a message to another instance, and returns a function that waits for what
// its [Server] answers.
type Peer = func(message []byte) (wait func() ([]byte, error))

// Pool connects likelihoods to the outside: other instances that share the work without
// sharing memory, and a listener for progress. A nil Pool has neither.
type Pool struct {
	Peers    func() []Peer
	Progress func(fraction float64) // of the current evaluation
}

// loaded is the plan that this instance's peers hold. It does not keep the plan alive.
var loaded weak.Pointer[blockSum]

func (p *Pool) report(fraction float64) {
	if p != nil && p.Progress != nil {
		p.Progress(fraction)
	}
}

// worthSharing is the cost of a plan, in nanoseconds, below which messages outweigh the help.
const worthSharing = 8e6

// recruit returns the peers that should help with a plan, having sent it to them.
func (p *Pool) recruit(v *blockSum) []Peer {
	if p == nil || p.Peers == nil || v.cost < worthSharing || len(v.chunks) == 1 {
		return nil
	}
	peers := p.Peers()
	peers = peers[:min(len(peers), len(v.chunks)-1)]
	if loaded.Value() != v && len(peers) > 0 {
		message := encodePlan(v.data, v.blocks)
		for _, peer := range peers {
			peer(message) // a failure shows in the answer to the job that follows
		}
		loaded = weak.Make(v)
	}
	return peers
}

func ask(peer Peer, j job) func() ([]Sums, error) {
	text, err := json.Marshal(j)
	if err != nil {
		return func() ([]Sums, error) { return nil, err }
	}
	wait := peer(append([]byte{jobMessage}, text...))
	return func() ([]Sums, error) {
		answer, err := wait()
		if err != nil {
			return nil, err
		}
		if answer[0] == singularAnswer {
			return nil, ErrSingular
		}
		var parts []Sums
		for r := (reader{answer[1:]}); len(r.rest) > 0; {
			parts = append(parts, Sums{LogDet: r.float(), Gram: r.floats(), Gradient: r.floats()})
		}
		return parts, nil
	}
}

// Server is the other end of a [Peer]. It holds one plan at a time.
type Server struct{ plan *blockSum }

// Answer handles one message.
func (s *Server) Answer(message []byte) ([]byte, error) {
	if bytes.HasPrefix(message, []byte{planMessage}) {
		s.plan = nil // so that the old one can be collected meanwhile
		data, blocks := decodePlan(message)
		s.plan = newBlockSum(data, blocks, nil)
		return nil, nil
	}
	var j job
	if s.plan == nil || len(message) == 0 || json.Unmarshal(message[1:], &j) != nil {
		return nil, fault.Internal.Errorf("a worker lost its share of the data: run the calculation again")
	}
	s.plan.suit(j.Model)
	parts, err := s.plan.run(context.Background(), j)
	if errors.Is(err, ErrSingular) {
		return []byte{singularAnswer}, nil
	}
	answer := []byte{sumsAnswer}
	for _, part := range parts {
		answer = appendFloats(appendFloats(appendFloat(answer, part.LogDet), part.Gram), part.Gradient)
	}
	return answer, err
}
