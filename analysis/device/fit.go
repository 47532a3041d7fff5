package device

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A cause is a family's fault, as fitted to the sightings.
type cause struct {
	*family
	// paths give the option at each sighting, or −1 for none. A local family has one for each qubit.
	paths  [][]int
	gain   float64 // in log-likelihood, less the cost of the choices
	varied bool    // otherwise each path has one option, from some sighting on
}

// An explanation has a cause in some slots, and nil in the others.
type explanation [slots]*cause

// A fit chooses among faults by the likelihood of each qubit's count of 1s, less a cost for each free choice.
// It takes the qubits as independent, so its nats rank explanations but are no test.
type fit struct {
	sightings []*sighting
	shots     []float64 // that each is worth
	foundAt   int       // the circuit at which they were known to differ
	credit    float64   // nats off the cost of a first cause
}

const (
	choiceCost = 3.0  // in nats, beyond the logarithm of the number of alternatives
	changeCost = 8.0  // of a fault that begins, ends or changes during the run
	leastNext  = 0.03 // of the gain so far: less may be the error of the first fault's model
)

// best explains shots that are known to differ.
func (f fit) best(ctx context.Context, families []family) explanation {
	e := f.improved(ctx, explanation{}, families)
	if e == (explanation{}) { // the test has paid for some of a choice already
		f.credit = changeCost
		e = f.improved(ctx, e, families)
	}
	// Noise and a few bad qubits look like a fault of each qubit's own, which no single step undoes.
	if c := e[inReadout]; c != nil && c.local && 2*len(c.qubits()) > len(c.paths) {
		noise := &families[slices.IndexFunc(families, func(f family) bool { return f.slot == inNoise })]
		e[inNoise], e[inReadout] = nil, nil
		e[inNoise] = f.choose(e, noise)
		e = f.improved(ctx, e, families)
	}
	return e
}

// qubits lists those that a local cause has an option for.
func (c *cause) qubits() (qubits []int) {
	for j, path := range c.paths {
		if path[len(path)-1] >= 0 {
			qubits = append(qubits, j)
		}
	}
	return qubits
}

// improved adds, replaces or drops one cause at a time, for as long as that gains much.
func (f fit) improved(ctx context.Context, e explanation, families []family) explanation {
	const mostSteps = 8
	total := 0.0
	for range mostSteps {
		var next *cause
		var improvement float64
		for _, old := range e {
			if old != nil {
				*old = *f.choose(e, old.family)
			}
		}
		for i := 0; i < len(families) && ctx.Err() == nil; i++ {
			c := f.choose(e, &families[i])
			gain := c.gain
			if old := e[c.slot]; old != nil {
				gain -= old.gain
			} else if total > 0 {
				gain -= changeCost + leastNext*total
			}
			if gain > improvement+1e-6 {
				next, improvement = c, gain
			}
		}
		if next == nil {
			break
		}
		e[next.slot], total = next, total+improvement
	}
	for i, c := range e {
		if c != nil && c.gain <= 0 {
			e[i] = nil
		}
	}
	return e
}

// predict applies the causes of some slots to the chances at one sighting.
func (f fit) predict(causes []*cause, at int, ones []float64) {
	s := f.sightings[at]
	for _, c := range causes {
		switch {
		case c == nil:
		case !c.local:
			if o := c.paths[0][at]; o >= 0 && c.options[o].apply != nil {
				c.options[o].apply(s, ones)
			}
		default:
			results, before := map[int][]float64{}, slices.Clone(ones)
			for j, path := range c.paths {
				if o := path[at]; o >= 0 {
					if results[o] == nil {
						results[o] = slices.Clone(before)
						c.options[o].apply(s, results[o])
					}
					ones[j] = results[o][j]
				}
			}
		}
	}
}

// likelihood is that of one qubit's count, if its chance of a 1 is as given.
func (f fit) likelihood(at, qubit int, chance float64) float64 {
	const floor = 2e-4
	share, chance := f.sightings[at].observed[qubit], min(max(chance, floor), 1-floor)
	return f.shots[at] * (share*math.Log(chance) + (1-share)*math.Log(1-chance))
}

// choose fits one family in its slot, beside the causes of the others.
func (f fit) choose(e explanation, family *family) *cause {
	n := len(f.sightings[0].observed)
	gains := make([][][]float64, either(family.local, n, 1)) // by path, option and sighting
	for i := range gains {
		for range family.options {
			gains[i] = append(gains[i], make([]float64, len(f.sightings)))
		}
	}
	ones, without := make([]float64, n), make([]float64, n)
	for at, s := range f.sightings {
		before := slices.Clone(s.expected)
		f.predict(e[:family.slot], at, before)
		copy(ones, before)
		f.predict(e[family.slot+1:], at, ones)
		for j, chance := range ones {
			without[j] = f.likelihood(at, j, chance)
		}
		for o, option := range family.options {
			if option.apply == nil {
				continue
			}
			copy(ones, before)
			option.apply(s, ones)
			f.predict(e[family.slot+1:], at, ones)
			for j, chance := range ones {
				gains[j%len(gains)][o][at] += f.likelihood(at, j, chance) - without[j]
			}
		}
	}

	c := &cause{family: family}
	prior := family.prior
	// A fault in reading a qubit hides its couplings too.
	if family.slot == inCouplings && (e[inQueue] != nil || [4]*cause(e[inOrder:]) != [4]*cause{}) {
		prior = min(prior, 0)
	}
	cost := choiceCost + math.Log(float64(len(gains)*len(family.options)+1)) - prior
	if e[family.slot] = nil; e == (explanation{}) && !family.local {
		cost = min(cost, max(cost-f.credit, 1))
	}
	for _, table := range gains {
		path, gain := steady(table, len(f.sightings), cost, changeCost+max(prior, 0)+f.credit)
		c.paths, c.gain = append(c.paths, path), c.gain+gain
	}
	if family.varies != constant {
		path, gain := varying(gains[0], family.varies)
		gain -= cost
		comesAndGoes := family.varies == intermittent && gain > 0 && gain >= c.gain
		mayDrift := family.varies == gradual && gain-c.gain > changeCost
		if comesAndGoes || mayDrift && f.drifts(e, c, gains[0], path, gain+cost) {
			c.paths[0], c.gain, c.varied = path, gain, true
			for at, o := range either(family.varies == intermittent, path, nil) {
				path[at] = either(gains[0][o][at] > 0, o, -1) // it only stayed on to save the cost of a change
			}
		}
	}
	return c
}

// drifts reports whether a varying path is really better than the steady cause. One that only follows scatter
// gains as much with the circuits out of order, and one that makes up for a wrong model explains little by it.
func (f fit) drifts(e explanation, steady *cause, gains [][]float64, path []int, gain float64) bool {
	const leastSpan = 3 // options; an error between two of them takes each in turn
	if slices.Max(path)-slices.Min(path) < leastSpan {
		return false
	}
	order, mixed := rand.New(rand.NewPCG(1, 1)).Perm(len(path)), make([][]float64, len(gains))
	for o, row := range gains {
		for _, at := range order {
			mixed[o] = append(mixed[o], row[at])
		}
	}
	_, control := varying(mixed, gradual)
	e[steady.slot] = steady
	misfit, _ := f.misfit(e)
	return gain-control > 2*changeCost && gain-steady.gain > misfit/4
}

// steady returns the best path that has one option from some sighting on, or none if none is worth its cost.
func steady(gains [][]float64, sightings int, cost, lateCost float64) (path []int, gain float64) {
	option, onset := -1, 0
	for o, row := range gains {
		sum := -cost
		for at, g := range slices.Backward(row) {
			sum += g
			if net := sum - either(at > 0, lateCost, 0); net > gain {
				option, onset, gain = o, at, net
			}
		}
	}
	return append(slices.Repeat([]int{-1}, onset), slices.Repeat([]int{option}, sightings-onset)...), gain
}

// varying returns the best path when each change of option has a cost, by Viterbi's algorithm.
func varying(gains [][]float64, how variation) (path []int, gain float64) {
	cost := func(from, to int) float64 {
		if how == gradual {
			return min(changeCost/3*math.Abs(float64(to-from)), 3*changeCost)
		}
		return either(from == to, 0, changeCost)
	}
	best, came := make([]float64, len(gains)), make([][]int, len(gains[0]))
	for at := range came {
		next := make([]float64, len(gains))
		came[at] = make([]int, len(gains))
		for to := range gains {
			next[to] = math.Inf(-1)
			for from, sum := range best {
				if sum += gains[to][at] - cost(from, to); sum > next[to] {
					next[to], came[at][to] = sum, from
				}
			}
		}
		best = next
	}
	option := floats.MaxIdx(best)
	path, gain = make([]int, len(came)), best[option]
	for at := range slices.Backward(came) {
		path[at], option = option, came[at][option]
	}
	return path, gain
}

// misfit returns the nats that a perfect explanation would gain over this one, and the part of them that is
// chance, which is not counted in the first.
func (f fit) misfit(e explanation) (excess, chance float64) {
	for at, s := range f.sightings {
		ones := slices.Clone(s.expected)
		f.predict(e[:], at, ones)
		for j, predicted := range ones {
			excess += f.likelihood(at, j, s.observed[j]) - f.likelihood(at, j, predicted)
		}
		chance += float64(len(ones)) * (1 + f.shots[at]/s.idealShots) / 2
	}
	return excess - chance, chance
}
