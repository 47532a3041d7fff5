package device

import (
	"hash/maphash"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// A shot lists the qubits in which an outcome differs from the seed. Equal outcomes share one.
type shot struct{ flips []int }

// A pair is the device's shots of one circuit and the ideal ones, each in a random order.
type pair struct {
	circuit                *sim.Circuit
	device, ideal          []*shot
	approximate, unchecked bool // as in [sim.Measurement]
}

func shuffled(counts []sim.Count, seed ising.Bits, rng *rand.Rand) (shots []*shot) {
	for _, count := range counts {
		shots = append(shots, slices.Repeat([]*shot{{slices.Collect(count.Bits.Diff(seed))}}, count.Shots)...)
	}
	rng.Shuffle(len(shots), func(i, j int) { shots[i], shots[j] = shots[j], shots[i] })
	return shots
}

// flipCounts says in how many of some shots each qubit flipped, and both ends of each coupling.
type flipCounts struct {
	shots             float64
	qubits, couplings []float64
}

// ones returns each qubit's share of 1s. The prior keeps it off 0 and 1.
func (f flipCounts) ones(seed ising.Bits, prior float64) []float64 {
	shares := make([]float64, len(f.qubits))
	for j, flips := range f.qubits {
		if shares[j] = (flips + prior) / (f.shots + 2*prior); seed.At(j) {
			shares[j] = 1 - shares[j]
		}
	}
	return shares
}

// A sighting is what the fit keeps of one circuit.
type sighting struct {
	circuit int
	seed    ising.Bits
	reply   []search.Shot
	gates   gates

	shots, idealShots  float64
	observed, expected []float64            // each qubit's share of 1s
	estimated          []float64            // the same, by [gates.ones]
	altered            map[string][]float64 // and with other gates, as far as a fit has asked

	earlier  [][]float64 // expected of the few circuits before it, the latest first
	previous []float64   // observed in the one before it, if any
	repeats  bool        // an earlier circuit had the very same reply
	copies   int         // every count is a multiple of this, which is 1 unless that is suspicious
}

// A sample is a sighting with the counts that only the test needs.
type sample struct {
	*sighting
	device, ideal flipCounts
}

// A history is the evidence that faults are fitted to. Its size is bounded, but for a hash of each reply.
type history struct {
	sightings []*sighting
	first     []float64 // expected of the first circuit
	replies   map[uint64]bool
	hash      maphash.Hash
	coupling  map[[2]int]int // the place of each in the circuit's list

	shots float64
	flips []Flip         // sums over the shots
	pairs []pairEvidence // by coupling

	lastMissing string // the text of [history.someMissing] at the last fit
}

// mostGates bounds the gates of all the sightings, and so the time of a fit.
const mostGates, fewestSightings, mostSightings = 100_000, 16, 400

func (h *history) add(r *search.Record, p pair) sample {
	cost, seed := p.circuit.Cost, r.Seed.Bits
	if h.replies == nil {
		h.replies, h.coupling = map[uint64]bool{}, map[[2]int]int{}
		h.flips, h.pairs = make([]Flip, cost.N()), make([]pairEvidence, len(cost.J))
		for k, c := range cost.J {
			h.coupling[[2]int{min(c.I, c.J), max(c.I, c.J)}] = k
		}
	}
	device, ideal := h.count(p.device), h.count(p.ideal)
	s := &sighting{
		circuit: r.Circuit, seed: seed, reply: r.Shots, gates: gatesOf(p.circuit),
		shots: device.shots, idealShots: ideal.shots, observed: device.ones(seed, 0), expected: ideal.ones(seed, 0.5),
		repeats: h.isRepeat(r.Shots), copies: 1, altered: map[string][]float64{},
	}
	s.estimated = s.gates.ones()
	for j, estimate := range s.estimated {
		s.expected[j] = near(s.expected[j], estimate)
	}
	if varied := distinct(p.ideal[:len(p.device)]); varied >= manyStates {
		s.copies = commonFactor(r.Shots)
	}
	if h.first == nil {
		h.first = s.expected
	} else {
		last := h.sightings[len(h.sightings)-1]
		s.earlier = append([][]float64{last.expected}, last.earlier[:min(len(last.earlier), longestLag-1)]...)
		s.previous = last.observed
	}
	h.keep(s, min(max(mostGates/(cost.N()+len(cost.J)), fewestSightings), mostSightings))

	scale := device.shots / ideal.shots
	h.shots += device.shots
	for j := range h.flips {
		h.flips[j].Observed += device.qubits[j]
		h.flips[j].Expected += ideal.qubits[j] * scale
	}
	for k, c := range cost.J {
		h.pairs[k].add(k, c, device, ideal)
	}
	return sample{s, device, ideal}
}

// keep thins the older sightings when there are too many. The latest stay, since a fault may have just begun.
func (h *history) keep(s *sighting, most int) {
	if h.sightings = append(h.sightings, s); len(h.sightings) <= most {
		return
	}
	place := -1
	h.sightings = slices.DeleteFunc(h.sightings, func(*sighting) bool {
		place++
		return place%2 == 1 && place < most*3/4
	})
}

func (h *history) count(shots []*shot) flipCounts {
	f := flipCounts{float64(len(shots)), make([]float64, len(h.flips)), make([]float64, len(h.pairs))}
	// A shot with more flips is noise, whose pairs would take long and say nothing.
	const mostPaired = 12
	for _, s := range shots {
		for at, j := range s.flips {
			f.qubits[j]++
			if len(s.flips) > mostPaired {
				continue
			}
			for _, i := range s.flips[:at] {
				if k, coupled := h.coupling[[2]int{i, j}]; coupled {
					f.couplings[k]++
				}
			}
		}
	}
	return f
}

// manyStates are more than two sound replies have in common, count for count.
const manyStates = 8

func (h *history) isRepeat(reply []search.Shot) bool {
	h.hash.Reset()
	for _, shot := range reply {
		maphash.WriteComparable(&h.hash, sim.Count{Bits: shot.Bits, Shots: shot.Count})
	}
	repeats := h.replies[h.hash.Sum64()] && len(reply) >= manyStates
	h.replies[h.hash.Sum64()] = true
	return repeats
}

func distinct(shots []*shot) int {
	seen := make(map[*shot]bool, len(shots))
	for _, s := range shots {
		seen[s] = true
	}
	return len(seen)
}

func commonFactor(reply []search.Shot) (factor int) {
	for _, shot := range reply {
		for rest := shot.Count; rest > 0; {
			factor, rest = rest, factor%rest
		}
	}
	return factor
}

func (h *history) flipRates() (rates []Flip) {
	for _, sum := range h.flips {
		rates = append(rates, Flip{sum.Expected / h.shots, sum.Observed / h.shots})
	}
	return rates
}
