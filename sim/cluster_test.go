package sim_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

func open(t testing.TB, graph ising.Model, opts sim.Options) *sim.Simulator {
	s := must(sim.NewSimulator(graph, opts))
	t.Cleanup(s.Close)
	return s
}

func clusterOf(t testing.TB, c *sim.Circuit) *sim.Simulator {
	return open(t, c.Cost, sim.Options{Engine: sim.Cluster})
}

func familyModel(name string, n int) ising.Model {
	return must(must(ising.NamedFamily(name, n, 1)).Generate()).Model()
}

// modelOf has a coupling of 1 between each two of n qubits that are coupled. The first is the lower.
func modelOf(n int, coupled func(i, j int) bool) ising.Model {
	model := ising.Model{H: make([]float64, n)}
	for j := range n {
		for i := range j {
			if coupled(i, j) {
				model.J = append(model.J, ising.Pair{I: j, J: i, Weight: 1})
			}
		}
	}
	return model
}

// hubModel couples each of the first few qubits to all the rest.
func hubModel(n, hubs int) ising.Model {
	return modelOf(n, func(i, j int) bool { return i < hubs && j >= hubs })
}

func starModel(n int) ising.Model { return hubModel(n, 1) }

// near returns a circuit like a search's, with the given first and second phase.
// A phase of 1 gives about one pair of flips a shot.
func near(cost ising.Model, first, second float64) *sim.Circuit {
	c := oracle.Typical(cost, newRand())
	c.Layers[0].Gamma *= 2 * first
	c.Layers[1].Gamma *= 2 * second
	return c
}

func TestClusterIsCloseToTheOracle(t *testing.T) {
	ring := familyModel("ring:sk", 11)
	lone, repeated := ring, ring
	lone.J = append(slices.Clone(ring.J[1:]), ising.Pair{I: ring.J[0].I, J: ring.J[0].J, Weight: 40})
	repeated.J = append(slices.Clone(ring.J), ising.Pair{I: ring.J[2].J, J: ring.J[2].I, Weight: 1.5})
	cliques := modelOf(12, func(i, j int) bool { return i/4 == j/4 || j == i+1 })
	for name, c := range map[string]struct {
		circuit *sim.Circuit
		most    float64
	}{
		"one qubit, at any angle":               {oracle.Wide(ising.Model{H: []float64{0.7}}, newRand()), 1e-6},
		"a star":                                {near(starModel(11), 0.8, 2), 1e-5},
		"a weak star, whose hub is a companion": {near(starModel(11), 0.2, 0.2), 2e-6},
		"cliques":                               {near(cliques, 0.7, 1), 1.5e-3},
		"like couplings":                        {near(familyModel("complete:maxcut", 12), 0.5, 1), 7.5e-3},
		"a coupling beyond 45°":                 {near(lone, 1.3, 1), 1e-5},
		"a repeated coupling":                   {near(repeated, 0.6, 0.6), 2e-5},
		"dense":                                 {near(oracle.Dense(11, newRand()), 0.5, 0.5), 6e-4},
		"a strong second phase":                 {near(familyModel("ewqd", 11), 0.3, 1.5), 1.5e-3},
	} {
		p := must(clusterOf(t, c.circuit).Probabilities(t.Context(), c.circuit))
		distance := oracle.Distance(p, oracle.Probabilities(c.circuit))
		if !(distance < c.most) {
			t.Errorf("%s: the total variation is %.2g, over %g", name, distance, c.most)
		}
	}
}

// A graph this large gets short paths in place of the whole response.
func TestClusterIsCloseToTheLightCone(t *testing.T) {
	c := near(familyModel("triangular:sk", 68), 0.8, 1)
	peaks := must(clusterOf(t, c).Likeliest(t.Context(), c, 2e-4))
	var states []ising.Bits
	for _, peak := range peaks {
		states = append(states, peak.Bits)
	}
	var mass, difference float64
	for i, p := range must(open(t, c.Cost, sim.Options{}).ProbabilitiesOf(t.Context(), c, states)) {
		mass += p
		difference += math.Abs(p - peaks[i].Probability)
	}
	if mass < 0.7 || !(difference < 0.005) {
		t.Errorf("%d peaks hold %.3f, and are off by %.4f in all", len(states), mass, difference)
	}
}

func TestLikeliestAgreesWithTheWholeList(t *testing.T) {
	const least = 1e-3
	narrow, broad := near(oracle.Dense(10, newRand()), 0.6, 0.6), oracle.Wide(oracle.Dense(10, newRand()), newRand())
	for _, engine := range []sim.Engine{sim.StateVector, sim.Cluster} {
		for _, c := range []*sim.Circuit{narrow, broad} {
			s := open(t, c.Cost, sim.Options{Engine: engine})
			all, peaks := must(s.Probabilities(t.Context(), c)), must(s.Likeliest(t.Context(), c, least))
			for i, peak := range peaks {
				want := float64(all[peak.Bits.Index()])
				if math.Abs(peak.Probability/want-1) > 0.01 || i > 0 && peak.Probability > peaks[i-1].Probability {
					t.Fatalf("%s: peak %d has %v, and %v in the list", engine, i, peak.Probability, want)
				}
				all[peak.Bits.Index()] = 0
			}
			if missed := slices.Max(all); missed > 1.01*least {
				t.Errorf("%s: a state of probability %v is missing", engine, missed)
			}
		}
	}
}

func TestClusterShotsFollowItsProbabilities(t *testing.T) {
	for name, c := range map[string]*sim.Circuit{
		"dense":   near(oracle.Dense(8, newRand()), 0.7, 0.7),
		"star":    near(starModel(8), 0.8, 1),
		"uniform": near(familyModel("complete:maxcut", 10), 0.6, 0.3),
		"broad":   oracle.Wide(oracle.Dense(8, newRand()), newRand()),
	} {
		s := clusterOf(t, c)
		var p []float64
		for _, q := range must(s.Probabilities(t.Context(), c)) {
			p = append(p, float64(q))
		}
		if value := oracle.PValue(must(s.Sample(t.Context(), c, 3000, newRand())), p); value < 1e-3 {
			t.Errorf("%s: the p-value is %.2g", name, value)
		}
	}
}

// The controller counts repeats, so shots that cling to each other would mislead it.
func TestClusterShotsAreIndependent(t *testing.T) {
	const batches, shots = 300, 20
	c := near(familyModel("complete:maxcut", 10), 0.6, 0.3)
	s, rng := clusterOf(t, c), newRand()
	p := must(s.Probabilities(t.Context(), c))
	likeliest := slices.Index(p, slices.Max(p))
	var returns, distinct []float64
	for range batches {
		counts := must(s.Sample(t.Context(), c, shots, rng))
		at := slices.IndexFunc(counts, func(c sim.Count) bool { return int(c.Bits.Index()) == likeliest })
		returns, distinct = append(returns, float64(counts[at].Shots)), append(distinct, float64(len(counts)))
	}
	binomial := shots * float64(p[likeliest]*(1-p[likeliest]))
	if ratio := stat.Variance(returns, nil) / binomial; math.Abs(ratio-1) > 3*math.Sqrt(2.0/batches) {
		t.Errorf("returns to the likeliest state vary %.2f times as much as independent shots'", ratio)
	}
	var want float64
	for _, q := range p {
		want += 1 - math.Pow(1-float64(q), shots)
	}
	if mean, deviation := stat.MeanStdDev(distinct, nil); math.Abs(mean-want) > 3*deviation/math.Sqrt(batches) {
		t.Errorf("a batch has %.2f distinct states, but independent shots give %.2f", mean, want)
	}
}

func TestClusterShotsDependOnNeitherThreadsNorHistory(t *testing.T) {
	for _, cost := range []ising.Model{familyModel("complete:maxcut", 40), familyModel("maxcut3", 300)} {
		c := near(cost, 0.7, 0.5)
		want := must(open(t, cost, sim.Options{Engine: sim.Cluster, Threads: 1}).Sample(t.Context(), c, 503, newRand()))
		s := clusterOf(t, c)
		must(s.Sample(t.Context(), near(starModel(cost.N()), 1, 1), 10, newRand()))
		must(s.Sample(t.Context(), near(cost, 0.3, 1), 500, newRand()))
		if got := must(s.Sample(t.Context(), c, 503, newRand())); !reflect.DeepEqual(got, want) || total(got) != 503 {
			t.Errorf("n = %d: other shots", cost.N())
		}
	}
}

func TestClusterMarksWhatItHasNotChecked(t *testing.T) {
	sk := familyModel("sk", 60)
	bipartite, cliques := hubModel(60, 30), modelOf(24, func(i, j int) bool { return i/8 == j/8 })
	ringed := hubModel(40, 2)
	for j := 3; j < 40; j++ {
		ringed.J = append(ringed.J, ising.Pair{I: j - 1, J: j, Weight: 0.2})
	}
	for name, c := range map[string]struct {
		circuit   *sim.Circuit
		unchecked bool
	}{
		"a search's circuit":    {near(sk, 1.1, 0.7), false},
		"a large star":          {near(starModel(3000), 0.6, 0.7), false},
		"a strong hub":          {near(starModel(60), 0.9, 0.1), false},
		"too many hubs":         {near(hubModel(30, 8), 0.9, 0.1), true},
		"weak cliques":          {near(cliques, 0.5, 0.5), false},
		"strong cliques":        {near(cliques, 1.2, 0), true},
		"hubs over a ring":      {near(ringed, 1.5, 0), true},
		"many flips":            {near(sk, 1.7, 0.7), true},
		"a strong second phase": {near(sk, 1.1, 30), true},
		"two strong modes":      {near(bipartite, 0.8, 0.1), true},
		"wide angles":           {oracle.Wide(sk, newRand()), true},
	} {
		m := must(clusterOf(t, c.circuit).Measure(t.Context(), c.circuit, 5, newRand()))
		if m.Unchecked != c.unchecked || total(m.Counts) != 5 {
			t.Errorf("%s: unchecked is %v, with %d shots", name, m.Unchecked, total(m.Counts))
		}
	}
}

// Right angles and their halves make weights vanish, and the expansion divide by them.
func TestClusterSurvivesSpecialAngles(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	angle := func() float64 { return []float64{0, 0, math.Pi / 4, math.Pi / 2, math.Pi / 2, 1e-9, 1e90}[rng.IntN(7)] }
	for trial := range 150 {
		c := oracle.Wide(oracle.Dense(1+trial%6, rng), rng)
		for k := range c.Cost.J {
			c.Cost.J[k].Weight = angle()
		}
		for l := range c.Layers {
			layer := &c.Layers[l]
			layer.Gamma = float64(rng.IntN(2))
			for j := range c.Cost.H {
				c.Cost.H[j], layer.Alpha[j], layer.Theta[j], layer.Phi[j], layer.Delta[j] = angle(), angle(), angle(), angle(), 0
			}
		}
		s := clusterOf(t, c)
		p, m := must(s.Probabilities(t.Context(), c)), must(s.Measure(t.Context(), c, 2, rng))
		var sum float64
		for _, q := range p {
			sum += math.Abs(float64(q))
		}
		if !(math.Abs(sum-1) < 1e-5) || total(m.Counts) != 2 || p[m.Counts[0].Bits.Index()] == 0 {
			t.Fatalf("trial %d: probabilities %v, shots %v", trial, p, m.Counts)
		}
	}
}

func TestClusterRefusals(t *testing.T) {
	c := near(familyModel("sk", 70), 0.7, 0.7)
	s := clusterOf(t, c)
	_, err := s.Probabilities(t.Context(), c)
	wantError(t, err, "listing every probability of 70 qubits")
	_, err = s.Likeliest(t.Context(), c, math.NaN())
	wantError(t, err, "ask for 1e-05 or more")
	small := shuffled(typical(4), newRand())
	_, err = clusterOf(t, small).Sample(t.Context(), small, 1, newRand())
	wantError(t, err, "use the engine statevector")

	ctx, cancel := context.WithCancel(t.Context())
	s = open(t, c.Cost, sim.Options{Engine: sim.Cluster, Progress: func(float64) { cancel() }})
	if _, err := s.Sample(ctx, c, 100_000_000, newRand()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled call gives %v", err)
	}
}

func TestAnyIsExactWhereThatIsQuickAndFits(t *testing.T) {
	t.Setenv("QIPS_MEMORY", "1G")
	for _, c := range []struct {
		family string
		n      int
		want   sim.Engine
	}{
		{"sk", 20, sim.StateVector},
		{"sk", 28, sim.Cluster}, // 2 GiB
		{"sk", 100, sim.Cluster},
		{"maxcut3", 28, sim.LightCone},
		{"ring:sk", 500, sim.LightCone},
		{"maxcut3", 200, sim.Cluster},
	} {
		got := open(t, familyModel(c.family, c.n), sim.Options{Engine: sim.Any}).Engine()
		if got != c.want || got.Approximate() != (c.want == sim.Cluster) {
			t.Errorf("%s at n = %d gets %s", c.family, c.n, got.Label())
		}
	}
	_, err := sim.NewSimulator(familyModel("sk", 100), sim.Options{})
	wantError(t, err, "no exact engine fits")
}

func TestQuickIsExactOnlyWhereThatIsCheap(t *testing.T) {
	engine := func(family string, n int) sim.Engine {
		return open(t, familyModel(family, n), sim.Options{Engine: sim.Quick}).Engine()
	}
	got := fmt.Sprint(engine("sk", 21), " ", engine("sk", 22), " ", engine("maxcut3", 29), " ", engine("maxcut6", 29))
	if got != "statevector cluster lightcone cluster" {
		t.Errorf("got %s", got)
	}
}

func TestAnyStopsAt29DenseQubits(t *testing.T) {
	if sim.AvailableMemory() < 9<<30 {
		t.Skip("a state vector of 30 qubits would not fit anyway")
	}
	engine := func(n int, asked sim.Engine) sim.Engine {
		return open(t, familyModel("sk", n), sim.Options{Engine: asked}).Engine()
	}
	got := fmt.Sprint(engine(29, sim.Any), " ", engine(30, sim.Any), " ", engine(30, sim.Auto))
	if got != "statevector cluster statevector" {
		t.Errorf("got %s", got)
	}
}
