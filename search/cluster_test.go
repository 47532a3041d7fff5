package search_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func check[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func member(name string, n, instance int) *ising.Problem {
	return check(check(ising.NamedFamily(name, n, instance)).Generate())
}

// spinProblem has the given couplings, and the same field on every spin.
func spinProblem(n int, field float64, couplings []ising.Pair) *ising.Problem {
	return check(ising.NewProblem(ising.Definition{Name: "spins", Objective: ising.Objective{
		Sense: ising.Minimize, Vartype: ising.Spin, Linear: slices.Repeat([]float64{field}, n), Quadratic: couplings,
	}}))
}

func star(n int) *ising.Problem {
	var couplings []ising.Pair
	for leaf := 1; leaf < n; leaf++ {
		couplings = append(couplings, ising.Pair{I: 0, J: leaf, Weight: 1})
	}
	return spinProblem(n, 0, couplings)
}

// ring has couplings of 1, but for its first.
func ring(n int, field, first float64) *ising.Problem {
	couplings := []ising.Pair{{I: 0, J: n - 1, Weight: first}}
	for j := 1; j < n; j++ {
		couplings = append(couplings, ising.Pair{I: j - 1, J: j, Weight: 1})
	}
	return spinProblem(n, field, couplings)
}

// keepUniform stops a search from perturbing the couplings.
const keepUniform = " jitter=false static_epsilon=0"

// clusterRun runs a search on the cluster engine, with settings such as "rounds=2 kt=5".
func clusterRun(t testing.TB, problem *ising.Problem, settings string) (*search.Search, []*search.Record) {
	p := search.Defaults()
	for _, setting := range strings.Fields("engine=cluster " + settings) {
		key, value, _ := strings.Cut(setting, "=")
		if err := p.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	s := check(search.New(problem, p, 1, search.Options{}))
	t.Cleanup(s.Close)
	var records []*search.Record
	for r, err := range s.Records(t.Context(), s.Start(), p) {
		records = append(records, check(r, err))
	}
	return s, records
}

// An exactSource gives the true probabilities of states.
type exactSource func(c *sim.Circuit, states []ising.Bits) []float64

// clusterError estimates the total variation between the cluster engine's q and
// the true p, as the mean of max(0, 1 − p/q) over shots from q.
func clusterError(t testing.TB, c *sim.Circuit, shots int, exact exactSource) (distance float64) {
	simulator := check(sim.NewSimulator(c.Cost, sim.Options{Engine: sim.Cluster}))
	defer simulator.Close()
	counts := check(simulator.Sample(t.Context(), c, shots, rand.New(rand.NewPCG(1, 2))))
	slices.SortStableFunc(counts, func(a, b sim.Count) int { return b.Shots - a.Shots })
	states := make([]ising.Bits, len(counts))
	for i, count := range counts {
		states[i] = count.Bits
	}
	p, q := exact(c, states), check(simulator.ProbabilitiesOf(t.Context(), c, states))
	for i, count := range counts {
		distance += max(0, 1-p[i]/q[i]) * float64(count.Shots) / float64(shots)
	}
	return distance
}

// exactEngine returns the probabilities of the cheaper exact engine, and a function to close it.
func exactEngine(t testing.TB, problem *ising.Problem) (exactSource, func()) {
	simulator := check(sim.NewSimulator(problem.Model(), sim.Options{}))
	return func(c *sim.Circuit, states []ising.Bits) []float64 {
		return check(simulator.ProbabilitiesOf(t.Context(), c, states))
	}, simulator.Close
}

// qualifiedSample returns up to the given number of qualified records, spread over a run.
func qualifiedSample(records []*search.Record, most int) (sample []*search.Record) {
	qualified := slices.DeleteFunc(slices.Clone(records), func(r *search.Record) bool { return !r.Decision.Qualified })
	most = min(most, len(qualified))
	for i := range most {
		sample = append(sample, qualified[(2*i+1)*len(qualified)/(2*most)])
	}
	return sample
}

func TestUniformProbabilitiesAreExact(t *testing.T) {
	problem := member("complete:maxcut", 9, 1)
	s, records := clusterRun(t, problem, "rounds=1 seeds_per_round=1"+keepUniform)
	exact, done := exactEngine(t, problem)
	defer done()
	seed := records[0].Seed.Bits
	c, states := s.Circuit(records[0]), []ising.Bits{seed, seed.Flip(3), seed.Flip(0, 4, 8)}
	if got, want := uniformProbabilities(c, states), exact(c, states); !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// With like couplings and a strong first phase, many shots flip more qubits than are simulated together.
func TestClusterFollowsBurstsOfFlips(t *testing.T) {
	const n, shots, large = 64, 600, 10
	s, records := clusterRun(t, member("complete:maxcut", n, 1), "rounds=1 seeds_per_round=1 start_t=0.05"+keepUniform)
	c, seed := s.Circuit(records[0]), records[0].Seed.Bits
	c.Layers[0].Gamma, c.Layers[1].Gamma = 1.8/n/c.Cost.J[0].Weight, 0.5/n/c.Cost.J[0].Weight

	simulator := check(sim.NewSimulator(c.Cost, sim.Options{Engine: sim.Cluster}))
	defer simulator.Close()
	var returns, bursts float64
	for _, count := range check(simulator.Sample(t.Context(), c, shots, rand.New(rand.NewPCG(1, 2)))) {
		flips := len(slices.Collect(count.Bits.Diff(seed)))
		if flips == 0 {
			returns = float64(count.Shots) / shots
		}
		if flips > large {
			bursts += float64(count.Shots) / shots
		}
	}
	want := uniformProbabilities(c, []ising.Bits{seed})[0]
	distance := clusterError(t, c, 200, uniformProbabilities)
	if math.Abs(returns-want) > 0.06 || bursts < 0.03 || distance > 0.045 {
		t.Errorf("the seed has %.3f for %.3f, bursts %.3f, and the error is %.3f", returns, want, bursts, distance)
	}
}

func TestClusterFollowsTheSteeredCircuit(t *testing.T) {
	s, records := clusterRun(t, member("complete:maxcut", 50, 1), "mode=steered rounds=1 seeds_per_round=1"+keepUniform)
	c := s.Circuit(records[0])
	c.Layers[0].Gamma = 0.8 / 50 / c.Cost.J[0].Weight // so that both phases pass through other qubits
	distance := clusterError(t, c, 500, uniformProbabilities)
	if distance > 0.03 {
		t.Errorf("the error is %.3f", distance)
	}
}

func TestTheControllerSettlesOnTheClusterEngine(t *testing.T) {
	for name, problem := range map[string]*ising.Problem{
		"a large graph":   member("maxcut3", 400, 1),
		"a star":          star(40),
		"strong fields":   ring(40, 20, 1),
		"a lone coupling": ring(40, 0, 100),
	} {
		_, records := clusterRun(t, problem, "rounds=6")
		late := records[len(records)/2:]
		rate := float64(len(qualifiedSample(late, len(late)))) / float64(len(late))
		if rate < 0.6 {
			t.Errorf("%s: %.2f of the later circuits qualify", name, rate)
		}
	}
}

func TestEveryRemedyOfARefusalRuns(t *testing.T) {
	problem, p := member("sk", 60, 1), search.Defaults()
	p.Truncated = true
	_, err := check(search.New(problem, p, 1, search.Options{})).Engine()
	refusal, ok := errors.AsType[*search.Refusal](err)
	if !ok || refusal.Remedies[0].Flags() != "--set truncated=false --set engine=cluster" {
		t.Fatalf("got %v", err)
	}
	for _, remedy := range refusal.Remedies {
		s := check(search.New(problem, remedy.Params, 1, search.Options{}))
		if _, err := s.Step(t.Context(), s.Start(), remedy.Params); err != nil {
			t.Errorf("%v: %v", remedy, err)
		}
		s.Close()
	}
}

func TestAnEstimateSaysWhatIsCheaper(t *testing.T) {
	estimate := func(n int, p search.Params) search.Estimate {
		s := check(search.New(member("sk", n, 1), p, 1, search.Options{Threads: 1}))
		defer s.Close()
		return check(s.Estimate(s.Start(), p))
	}
	p := search.Defaults()
	if e := estimate(12, p); e.Time != 240*e.Circuit || e.Time > time.Second || e.Cheaper != nil {
		t.Errorf("a small search gets %+v", e)
	}
	p.Rounds = 1000
	e := estimate(25, p)
	if e.Time < 10*search.LongWork || e.Bytes < 8<<25 || len(e.Cheaper) != 2 {
		t.Fatalf("a long search gets %+v", e)
	}
	if cluster, short := estimate(25, e.Cheaper[0].Params), estimate(25, e.Cheaper[1].Params); cluster.Time > e.Time/10 ||
		short.Time > search.LongWork || short.Time < search.LongWork/2 {
		t.Errorf("the remedies %v take %v and %v", e.Cheaper, cluster.Time, short.Time)
	}
}

// A strong second phase makes three flips in a clique far likelier than a pair and a single would be.
func TestSteeredCliquesFlipAsManyBitsAsInTheExactCircuit(t *testing.T) {
	const n, size, shots = 16, 4, 1500
	var couplings []ising.Pair
	for j := range n {
		for i := j - j%size; i < j; i++ {
			couplings = append(couplings, ising.Pair{I: i, J: j, Weight: -1})
		}
	}
	problem := spinProblem(n, 0, couplings)
	s, records := clusterRun(t, problem, "rounds=6 mode=steered")
	records = slices.DeleteFunc(records[len(records)/3:], func(r *search.Record) bool { return r.Unchecked })
	flips := func(engine sim.Engine, shots int) (sum float64) {
		simulator := check(sim.NewSimulator(problem.Model(), sim.Options{Engine: engine}))
		defer simulator.Close()
		rng := rand.New(rand.NewPCG(1, 2))
		for _, r := range qualifiedSample(records, 8) {
			for _, count := range check(simulator.Sample(t.Context(), s.Circuit(r), shots, rng)) {
				sum += float64(count.Shots*len(slices.Collect(count.Bits.Diff(r.Seed.Bits)))) / float64(shots)
			}
		}
		return sum
	}
	if ratio := flips(sim.Cluster, shots) / flips(sim.StateVector, 4*shots); !(math.Abs(ratio-1) < 0.09) {
		t.Errorf("the shots have %.3f times as many flips", ratio)
	}
}
