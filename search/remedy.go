package search

import (
	"fmt"
	"strings"
	"time"

	"github.com/qips-explorer/qips/sim"
)

// A Remedy is a change of parameters that lets a search run, or makes it cheaper.
type Remedy struct {
	About   string // what the search then is, such as "approximate shots, at any size"
	Params  Params // with the changes made
	Changes []Change
}

// remedy describes what change does to p.
func (p Params) remedy(about string, change func(*Params)) Remedy {
	r := Remedy{About: about, Params: p}
	change(&r.Params)
	r.Changes = r.Params.ChangesFrom(p)
	return r
}

// Flags returns the command-line flags that make the changes.
func (r Remedy) Flags() string {
	var flags []string
	for _, c := range r.Changes {
		if c.Key == "mode" {
			flags = append(flags, "--mode "+c.To)
		} else {
			flags = append(flags, "--set "+c.Key+"="+c.To)
		}
	}
	return strings.Join(flags, " ")
}

// String gives the flags, and what they do.
func (r Remedy) String() string { return fmt.Sprintf("%s (%s)", r.Flags(), r.About) }

// A Refusal says that a search's simulator does not fit, and what would.
type Refusal struct {
	Cause    error    // wraps a [sim.MemoryError]
	Remedies []Remedy // closest to the refused search first; each needs a new search
}

// Error gives the cause, and the flags of each remedy.
func (r *Refusal) Error() string {
	ways := make([]string, len(r.Remedies))
	for i, remedy := range r.Remedies {
		ways[i] = remedy.String()
	}
	return fmt.Sprintf("%v; try %s", r.Cause, strings.Join(ways, ", or "))
}

// Unwrap returns the cause.
func (r *Refusal) Unwrap() error { return r.Cause }

func (s *Search) refusal(cause error) *Refusal {
	p := *s.start.Params
	r := &Refusal{Cause: cause}
	if remedy, _, ok := s.approximately(p); ok {
		r.Remedies = append(r.Remedies, remedy)
	}
	r.Remedies = append(r.Remedies,
		p.remedy("a classical imitation of the circuit", func(p *Params) { p.Mode = PairFlip }),
		p.remedy("kick and repair", func(p *Params) { p.Mode = Classical }),
	)
	return r
}

// approximately returns the change to the cluster engine, if that is a change
// and it fits, with the time of a circuit there.
func (s *Search) approximately(p Params) (Remedy, time.Duration, bool) {
	remedy := p.remedy("approximate shots, at any size", func(p *Params) {
		p.Engine, p.Shuffle, p.Truncated = sim.Cluster, false, false
	})
	simulator, err := sim.NewSimulator(s.model, sim.Options{Engine: sim.Cluster, Threads: s.options.Threads})
	if err != nil {
		return Remedy{}, 0, false
	}
	defer simulator.Close()
	return remedy, simulator.Estimate(p.Shots), p.Engine != sim.Cluster
}
