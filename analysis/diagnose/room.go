package diagnose

import (
	"fmt"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

const (
	probedMembers   = 100
	probedCouplings = 1 << 20 // bounds a probe's time on a large problem
)

// room is the evidence that a quiet frontier could still improve, which tells a
// stalled search from a converged one with no ground truth.
type room struct {
	members int // the frontier's best members, whose neighbours were examined
	missed  int // neighbours that would join the frontier; counting stops at members
}

// ample reports whether the search is plainly leaving better states behind.
func (r room) ample() bool { return 2*r.missed >= r.members && r.missed > 1 }

func (r room) String() string {
	switch r.missed {
	case 0:
		return "Flipping one bit of its states finds nothing good that it lacks."
	case 1:
		return "Flipping one bit of its states finds just 1 good state that it lacks."
	case r.members:
		return fmt.Sprintf("Flipping one bit of its states finds %d or more good states that it lacks.", r.missed)
	}
	return fmt.Sprintf("Flipping one bit of its states finds %d good states that it lacks.", r.missed)
}

// roomAround probes a state's frontier. States share a frontier until something
// joins it, so a quiet stretch is probed once.
func (d *diagnoser) roomAround(state *search.State) room {
	if d.probed != &state.Frontier[0] {
		d.probed, d.room = &state.Frontier[0], probe(d.problem, state.Members())
	}
	return d.room
}

func probe(problem *ising.Problem, frontier []search.Member) room {
	model := problem.Model()
	r := room{members: min(len(frontier), probedMembers, max(probedCouplings/(len(model.J)+model.N()), 2))}
	known := make(map[ising.Bits]bool, len(frontier))
	for _, m := range frontier {
		known[m.Bits] = true
	}
	bar := model.Energy(frontier[len(frontier)-1].Bits) - problem.Tolerance()
	fields := make([]float64, model.N())
	for _, m := range frontier[:r.members] {
		copy(fields, model.H)
		for _, c := range model.J {
			fields[c.I] += c.Weight * m.Bits.Spin(c.J)
			fields[c.J] += c.Weight * m.Bits.Spin(c.I)
		}
		energy := model.Energy(m.Bits)
		for i, local := range fields {
			if energy+2*m.Bits.Spin(i)*local >= bar {
				continue
			}
			neighbour := m.Bits.Flip(i)
			if known[neighbour] {
				continue
			}
			known[neighbour] = true
			r.missed++
			if r.missed == r.members {
				return r
			}
		}
	}
	return r
}
