package sampler

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// The bit orders of a reply.
const (
	firstQubitLeft  = "q0-left"
	firstQubitRight = "q0-right" // as Qiskit prints them
)

// parseReply reads {"counts": {"0110": 37, …}}, with an optional "id" and "bit_order",
// or {"error": "…"}.
func parseReply(line []byte, asked request) ([]sim.Count, error) {
	n, shots := asked.N, asked.Shots
	var reply struct {
		ID       *int               `json:"id"`
		Counts   map[string]float64 `json:"counts"`
		BitOrder string             `json:"bit_order"`
		Error    string             `json:"error"`
	}
	err := json.Unmarshal(bytes.TrimPrefix(line, []byte("\ufeff")), &reply)
	order := cmp.Or(reply.BitOrder, firstQubitLeft)
	switch {
	case reply.Error != "":
		return nil, fmt.Errorf("it reported %.300q", reply.Error)
	case err != nil || reply.Counts == nil:
		return nil, fmt.Errorf(`its reply %.80q is not of the form {"counts": {"01": 37}}; anything else belongs on standard error`, line)
	case reply.ID != nil && *reply.ID != asked.ID:
		return nil, fmt.Errorf("it answered request %d when %d was due; each request takes exactly one line", *reply.ID, asked.ID)
	case order != firstQubitLeft && order != firstQubitRight:
		return nil, fmt.Errorf("its bit_order is %.40q, but must be %q or %q", order, firstQubitLeft, firstQubitRight)
	}

	var counts []sim.Count
	var total float64
	for text, count := range reply.Counts {
		state, err := ising.ParseBits(text)
		if err != nil || state.Len() != n {
			return nil, fmt.Errorf("its outcome %.80q is not a string of 0s and 1s of length %d", text, n)
		}
		if count < 0 || count != math.Trunc(count) {
			return nil, fmt.Errorf("its count of %.80s is %v, which is not a whole number of shots", text, count)
		}
		if order == firstQubitRight {
			state = ising.NewBits(n, func(i int) bool { return text[n-1-i] == '1' })
		}
		if total += count; count > 0 {
			counts = append(counts, sim.Count{Bits: state, Shots: int(count)})
		}
	}
	if total != float64(shots) {
		return nil, fmt.Errorf("its counts add up to %v, but must add up to the shots asked for, %d", total, shots)
	}
	slices.SortFunc(counts, func(a, b sim.Count) int { return a.Bits.Compare(b.Bits) })
	return counts, nil
}
