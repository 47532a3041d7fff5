package cluster

// A linear response does not do for a hub, or for the rest of a clique. So a group
// takes in the qubits that its flips are most strongly tied to, as companions.

// A tie says how much a qubit matters to a flip of its neighbour.
type tie struct {
	qubit int
	pull  float64
}

// leastPull is what the first companion of one flip needs. Each further member
// doubles the group's cost, and so the pull that is needed.
const leastPull = 0.0025

// ties list each qubit's, of leastPull and more.
type ties struct {
	ties     []tie
	firstTie []int32
}

// load gives a neighbour its own strength, times its share of the qubit's. That is
// the coupling's square between equals, and the whole strength of a leaf's only hub.
func (s *ties) load(c *circuit) {
	s.ties, s.firstTie = s.ties[:0], zeroed(s.firstTie, c.qubits()+1)
	for j, own := range c.strength {
		from, to := c.arcs(j)
		for arc := from; arc < to; arc++ {
			k := int(c.neighbour[arc])
			if pull := c.strengthOf(arc).total() * c.strength[k].total(); pull > leastPull*own.total() {
				s.ties = append(s.ties, tie{k, pull / own.total()})
			}
		}
		s.firstTie[j+1] = int32(len(s.ties))
	}
}

// addCompanions extends the members, which are the flips so far.
func (w *worker) addCompanions() {
	if len(w.pulls) != w.qubits() {
		w.pulls = make([]float64, w.qubits())
	}
	pulls, suitors := w.pulls, w.suitors[:0]
	for _, j := range w.members {
		for _, t := range w.ties.ties[w.firstTie[j]:w.firstTie[j+1]] {
			if pulls[t.qubit] == 0 {
				suitors = append(suitors, t.qubit)
			}
			pulls[t.qubit] += t.pull
		}
	}
	for _, j := range w.members {
		pulls[j] = 0
	}
	for len(w.members) < largestGroup {
		best, most := -1, leastPull*float64(int(1)<<(len(w.members)-1))
		for _, k := range suitors {
			if pulls[k] > most {
				best, most = k, pulls[k]
			}
		}
		if best < 0 {
			break
		}
		w.members, pulls[best] = append(w.members, best), 0
	}
	for _, k := range suitors {
		pulls[k] = 0
	}
	w.suitors = suitors
}
