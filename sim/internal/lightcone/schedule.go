package lightcone

import "slices"

// A variable is the bit of one qubit at one moment: before its first mixer,
// between its mixers, or as measured. An amplitude is the product of all the
// circuit's factors, summed over every variable of the first two moments.
type variable int32

const (
	moments         = 3
	measuredMoment  = moments - 1
	noVariable      = variable(-1)
	phasesPerPass   = 4 // more go into passes of their own, which keeps tables small
	smallTensor     = 7 // variables of a tensor that is cheap however narrow the register
	mostFusedInputs = 2 // summed variables that a fused pass reads from the register
)

func bitOf(qubit int32, moment int) variable { return variable(int(qubit)*moments + moment) }

func (v variable) qubit() int  { return int(v / moments) }
func (v variable) moment() int { return int(v % moments) }

// A factor is a function of two variables: one coupling's phase, or one qubit's
// field and mixer. Its values differ in each circuit.
type factor struct {
	a, b   variable
	source int32 // its place in the list of a circuit's matrices
}

// A step multiplies the register by some factors and sums over some variables.
// Variables that are new to the register join it.
type step struct {
	factors []factor
	summed  []variable
}

// variables lists those of the factors, each once.
func (s step) variables() []variable {
	list := make([]variable, 0, len(s.factors)+1)
	for _, f := range s.factors {
		for _, v := range [2]variable{f.a, f.b} {
			if !slices.Contains(list, v) {
				list = append(list, v)
			}
		}
	}
	return list
}

// A scheduler turns a measuring order into steps, each as late as it can be.
type scheduler struct {
	graph *graph
	steps []step

	moment []uint8 // how many mixers each qubit has been through
	since  []int   // the step at which each variable joins the register, or -1
	width  int     // the qubits in the register
}

func schedule(g *graph, order []int32) []step {
	s := &scheduler{
		graph:  g,
		moment: make([]uint8, g.vertices()),
		since:  slices.Repeat([]int{-1}, moments*g.vertices()),
	}
	for _, v := range order {
		first := len(s.steps)
		for u, ok := s.nextToMix(v); ok; u, ok = s.nextToMix(v) {
			s.mix(u)
		}
		for s.moment[v] < measuredMoment {
			s.mix(v)
		}
		for len(s.steps) > first+1 && s.fuseLast() {
		}
	}
	return s.steps
}

// nextToMix returns, of the neighbours of v that await their first mixer, the
// one that widens the register least.
func (s *scheduler) nextToMix(v int32) (best int32, ok bool) {
	least := MaxWidth + 1
	for _, neighbour := range s.graph.links[v] {
		if s.moment[neighbour.to] > 0 {
			continue
		}
		joining := 0
		for _, l := range s.graph.links[neighbour.to] {
			if s.since[bitOf(l.to, 0)] < 0 {
				joining++
			}
		}
		if joining < least {
			best, least, ok = neighbour.to, joining, true
		}
	}
	return best, ok
}

// mix applies the next mixer of v, after the phases of the couplings that no
// neighbour's mixer has taken already.
func (s *scheduler) mix(v int32) {
	layer := int(s.moment[v])
	in := bitOf(v, layer)
	var factors []factor
	for _, l := range s.graph.links[v] {
		if int(s.moment[l.to]) > layer {
			continue
		}
		if len(factors) == phasesPerPass {
			s.add(step{factors: factors})
			factors = nil
		}
		factors = append(factors, factor{in, bitOf(l.to, layer), s.graph.phaseSource(layer, int(l.edge))})
	}
	factors = append(factors, factor{in, bitOf(v, layer+1), s.graph.mixerSource(layer, int(v))})
	s.add(step{factors, []variable{in}})
	s.moment[v]++
}

func (s *scheduler) add(next step) {
	for _, v := range next.variables() {
		if s.since[v] < 0 {
			s.since[v] = len(s.steps)
			if v.moment() != measuredMoment {
				s.width++
			}
		}
	}
	s.width -= len(next.summed)
	s.steps = append(s.steps, next)
}

// fuseLast joins the last two steps, so that the wider register between them is
// never stored. It declines if that takes more arithmetic, or a table that is
// large beside the register.
func (s *scheduler) fuseLast() bool {
	at := len(s.steps) - 2
	a, b := s.steps[at], s.steps[at+1]
	fused := step{slices.Concat(a.factors, b.factors), slices.Concat(a.summed, b.summed)}
	inputs := 0
	for _, v := range fused.summed {
		if s.since[v] < at {
			inputs++
		}
	}
	variables := fused.variables()
	if inputs > mostFusedInputs || len(variables) > min(max(s.width, smallTensor), mostVariables) {
		return false
	}
	for _, v := range variables {
		s.since[v] = min(s.since[v], at)
	}
	s.steps = append(s.steps[:at], fused)
	return true
}
