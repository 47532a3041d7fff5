package device

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/internal/runtest"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// A faulty sampler changes the gates before an exact simulation, and each shot after it.
type faulty struct {
	kind   Kind
	qubits []int
	subtle bool // it need not show within ten circuits
	gates  func(g gates, job int) gates
	shot   func(bits []bool, job int, rng *rand.Rand)
	reply  func(replies [][]sim.Count) []sim.Count

	simulator *sim.Simulator
	replies   [][]sim.Count
}

func (f *faulty) Sample(ctx context.Context, c *sim.Circuit, shots int, rng *rand.Rand) ([]sim.Count, error) {
	job := len(f.replies) + 1
	if f.gates != nil {
		c = f.gates(gatesOf(c), job).circuit()
	}
	counts, err := f.simulator.Sample(ctx, c, shots, rng)
	var reply []sim.Count
	for _, count := range counts {
		for range count.Shots {
			bits := make([]bool, count.Bits.Len())
			for j := range bits {
				bits[j] = count.Bits.At(j)
			}
			if f.shot != nil {
				f.shot(bits, job, rng)
			}
			reply = append(reply, sim.Count{Bits: ising.NewBits(len(bits), func(j int) bool { return bits[j] }), Shots: 1})
		}
	}
	rng.Shuffle(len(reply), func(i, j int) { reply[i], reply[j] = reply[j], reply[i] })
	if f.replies = append(f.replies, reply); f.reply != nil {
		reply = f.reply(f.replies)
	}
	return reply, err
}

// run checks a search on the sampler for some circuits or, with stop, until a fault is named.
func (f faulty) run(tb testing.TB, problem *ising.Problem, seed uint64, circuits int, stop bool, settings string) Report {
	tb.Helper()
	var err error
	if f.simulator, err = sim.NewSimulator(problem.Model(), sim.Options{Engine: sim.Any}); err != nil {
		tb.Fatal(err)
	}
	defer f.simulator.Close()
	p := *runtest.Search(tb, problem, seed, strings.TrimSpace("rounds=100000 "+settings)).Start().Params
	s, err := search.New(problem, p, seed, search.Options{Sampler: &f})
	if err != nil {
		tb.Fatal(err)
	}
	check := NewCheck(s, 1)
	defer check.Close()
	for r, err := range s.Records(tb.Context(), s.Start(), p) {
		if err == nil {
			err = check.Add(tb.Context(), r)
		}
		if err != nil {
			tb.Fatal(err)
		}
		if r.Circuit == circuits || stop && check.Due() {
			break
		}
	}
	if err := check.Fit(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	return check.Report()
}

func (f faulty) isNamedBy(r Report) bool {
	return len(r.Faults) > 0 && r.Faults[0].Kind == f.kind && (f.qubits == nil || slices.Equal(r.Faults[0].Qubits, f.qubits))
}

func flipping(chance float64) func([]bool, int, *rand.Rand) {
	return func(bits []bool, _ int, rng *rand.Rand) {
		for j := range bits {
			bits[j] = bits[j] != (rng.Float64() < chance)
		}
	}
}

func scaling(rz, u3 float64) func(gates, int) gates {
	return func(g gates, _ int) gates { return g.scaled(rz, u3, u3, u3) }
}

func without(missing func(k int, c ising.Pair) bool) func(gates, int) gates {
	return func(g gates, _ int) gates {
		g.couplings = slices.Clone(g.couplings)
		for k, c := range g.couplings {
			g.couplings[k].Weight = either(missing(k, c), 0, c.Weight)
		}
		return g
	}
}

var faults = map[string]faulty{
	"reversed": {kind: BitOrder, shot: func(b []bool, _ int, _ *rand.Rand) { slices.Reverse(b) }},
	"swapped": {kind: BitOrder, qubits: []int{2, 7}, shot: func(b []bool, _ int, _ *rand.Rand) {
		b[2], b[7] = b[7], b[2]
	}},
	"halves exchanged": {kind: BitOrder, shot: func(b []bool, _ int, _ *rand.Rand) {
		copy(b, slices.Concat(b[len(b)/2:], b[:len(b)/2]))
	}},
	"one inverted": {kind: Inverted, qubits: []int{5}, shot: func(b []bool, _ int, _ *rand.Rand) { b[5] = !b[5] }},
	"all inverted": {kind: Inverted, shot: flipping(1)},
	"stuck":        {kind: Stuck, qubits: []int{3}, shot: func(b []bool, _ int, _ *rand.Rand) { b[3] = true }},
	"all zeros":    {kind: Stuck, shot: func(b []bool, _ int, _ *rand.Rand) { clear(b) }},
	"stuck on a noisy device": {kind: Stuck, qubits: []int{3}, shot: func(b []bool, job int, rng *rand.Rand) {
		flipping(0.015)(b, job, rng)
		b[3] = false
	}},
	"stuck from circuit 12": {kind: Stuck, qubits: []int{1}, subtle: true, shot: func(b []bool, job int, _ *rand.Rand) {
		b[1] = b[1] || job >= 12
	}},
	"random bit": {kind: Readout, qubits: []int{4}, shot: func(b []bool, _ int, rng *rand.Rand) { b[4] = rng.IntN(2) == 0 }},
	"biased bit": {kind: Readout, qubits: []int{6}, shot: func(b []bool, _ int, rng *rand.Rand) {
		b[6] = b[6] && rng.Float64() > 0.25
	}},
	"decay": {kind: Readout, shot: func(b []bool, _ int, rng *rand.Rand) {
		for j := range b {
			b[j] = b[j] && rng.Float64() > 0.05
		}
	}},
	"one late":    {kind: Stale, reply: func(r [][]sim.Count) []sim.Count { return r[max(len(r)-2, 0)] }},
	"cached":      {kind: Stale, reply: func(r [][]sim.Count) []sim.Count { return r[0] }},
	"every third": {kind: Stale, reply: func(r [][]sim.Count) []sim.Count { return r[len(r)-1-either(len(r)%3 == 0, 1, 0)] }},
	"leftover shots": {kind: Stale, reply: func(r [][]sim.Count) []sim.Count {
		return slices.Concat(r[max(len(r)-2, 0)][:30], r[len(r)-1][30:])
	}},
	"no last layer": {kind: Unexplained, gates: func(g gates, _ int) gates {
		g.u3[1] = make([][3]float64, len(g.u3[1]))
		return g
	}},
	"copied shots": {kind: Stale, reply: func(r [][]sim.Count) []sim.Count {
		return slices.Repeat(r[len(r)-1][:25], 4)
	}},
	"degrees":       {kind: Angles, gates: scaling(math.Pi/180, math.Pi/180)},
	"to degrees":    {kind: Angles, gates: scaling(180/math.Pi, 180/math.Pi)},
	"halved":        {kind: Angles, gates: scaling(0.5, 0.5)},
	"rz doubled":    {kind: Angles, gates: scaling(2, 1)},
	"rz halved":     {kind: Angles, subtle: true, gates: scaling(0.5, 1)},
	"rz negated":    {kind: Angles, subtle: true, gates: scaling(-1, 1)},
	"over-rotation": {kind: Angles, subtle: true, gates: scaling(1.06, 1.06)},
	"no couplings":  {kind: Couplings, subtle: true, gates: scaling(0, 1)},
	"half of them":  {kind: Couplings, subtle: true, gates: without(func(k int, _ ising.Pair) bool { return k%2 == 0 })},
	"a qubit's":     {kind: Couplings, subtle: true, gates: without(func(_ int, c ising.Pair) bool { return c.I == 2 || c.J == 2 })},
	"growing angles": {kind: Drift, subtle: true, gates: func(g gates, job int) gates {
		return scaling(1+0.002*float64(job), 1+0.002*float64(job))(g, job)
	}},
	"swaying angles": {kind: Drift, subtle: true, gates: func(g gates, job int) gates {
		return g.shifted(0.2*math.Sin(float64(job)/8), 0, 0)
	}},
	"noise": {kind: Noise, shot: flipping(0.03)},
	"depolarised": {kind: Noise, shot: func(b []bool, job int, rng *rand.Rand) {
		flipping(either(rng.Float64() < 0.2, 0.5, 0))(b, job, rng)
	}},
	"uniform": {kind: Noise, shot: flipping(0.5)},
	"another problem's": {kind: Unexplained, subtle: true, shot: func(b []bool, job int, _ *rand.Rand) {
		other := rand.New(rand.NewPCG(uint64(job), 0))
		for j := range b {
			b[j] = b[j] != (other.IntN(4) == 0)
		}
	}},
}
