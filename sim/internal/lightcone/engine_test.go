package lightcone_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/lightcone"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

// With no memory to spare, every postponed branch is recomputed from the start.
func TestTheBudgetChangesNoResult(t *testing.T) {
	graph := model("3-rrg", 30, 1)
	p, j := plan(t, graph), job(oracle.Wide(graph, seeded(1)))
	least := p.Budget(1, 0).Bytes
	var want []lightcone.Outcome
	for _, budget := range []lightcone.Budget{p.Budget(1, math.MaxUint64), p.Budget(1, 0), p.Budget(5, math.MaxUint64), p.Budget(2, 2*least)} {
		got := must(engine(t, p, budget, must(kernel.Active())).Sample(t.Context(), j, 60, seeded(2)))
		slices.SortFunc(got, func(a, b lightcone.Outcome) int { return a.Bits.Compare(b.Bits) })
		if want == nil {
			want = got
		}
		if len(got) != 60 || !slices.Equal(got, want) {
			t.Errorf("the budget %+v gives other outcomes", budget)
		}
	}
}

func TestBudgetsFitTheirLimit(t *testing.T) {
	p := plan(t, model("complete", 24, 1))
	const register = 8 << 24
	for _, test := range []struct{ limit, registers uint64 }{{0, 3}, {5.5 * register, 5}, {7.5 * register, 7}, {math.MaxUint64, 18}} {
		if got := p.Budget(2, test.limit).Bytes / register; got != test.registers {
			t.Errorf("two threads within %d bytes take %d registers; want %d", test.limit, got, test.registers)
		}
	}
}

func TestRegistersStayNarrow(t *testing.T) {
	for _, test := range []struct {
		graph     string
		n, widest int
	}{{"ring", 20_000, 4}, {"square", 3000, 7}, {"triangular", 2000, 11}, {"3-rrg", 28, 13}, {"3-rrg", 50, 19}} {
		if width := plan(t, model(test.graph, test.n, 1)).Width(); width > test.widest {
			t.Errorf("%s n = %d holds %d qubits; want at most %d", test.graph, test.n, width, test.widest)
		}
	}
}

func TestAutoPicksTheCheaperEngine(t *testing.T) {
	for _, test := range []struct {
		graph string
		n     int
		want  sim.Engine
	}{
		{"3-rrg", 8, sim.StateVector}, {"complete", 20, sim.StateVector}, {"6-rrg", 18, sim.StateVector},
		{"3-rrg", 22, sim.LightCone}, {"ring", 22, sim.LightCone}, {"3-rrg", 44, sim.LightCone}, {"ring", 1000, sim.LightCone},
	} {
		for _, threads := range []int{1, 2} {
			if got := simulator(t, model(test.graph, test.n, 1), sim.Options{Threads: threads}).Engine(); got != test.want {
				t.Errorf("%s n = %d gets %s; want %s", test.graph, test.n, got, test.want)
			}
		}
	}
}

func TestRefusalsSayWhatIsNeeded(t *testing.T) {
	t.Setenv("QIPS_MEMORY", "64M")
	for _, test := range []struct {
		graph  ising.Model
		engine sim.Engine
		says   string
	}{
		{model("6-rrg", 200, 1), sim.Auto, "a state vector of 200 qubits needs at least"},
		{model("4-rrg", 20_000, 1), sim.Auto, "holds over 34 qubits"},
		{model("complete", 300, 1), sim.LightCone, "768.0 GiB"},
		{model("complete", 30, 1), sim.Auto, "a state vector of 30 qubits needs 8."},
		{model("3-rrg", 80, 1), sim.Auto, "of the 80 qubits at once needs"},
	} {
		_, err := sim.NewSimulator(test.graph, sim.Options{Engine: test.engine})
		var refusal *sim.MemoryError
		if !errors.As(err, &refusal) || refusal.Needed <= refusal.Available || !strings.Contains(err.Error(), test.says) {
			t.Errorf("the error is %q; want a MemoryError with %q", err, test.says)
		}
	}
}

func TestCircuitsOffTheGraph(t *testing.T) {
	graph := model("ring", 6, 1)
	s := cone(t, graph)

	chord := ising.Model{H: graph.H, J: append(slices.Clone(graph.J), ising.Pair{I: 0, J: 3, Weight: 1})}
	if _, err := s.Sample(t.Context(), oracle.Wide(chord, seeded(1)), 1, seeded(1)); err == nil || !strings.Contains(err.Error(), "qubits 0 and 3") {
		t.Errorf("a coupling that the graph lacks gives the error %v", err)
	}

	fewer, shuffled := oracle.Wide(ising.Model{H: graph.H, J: graph.J[2:]}, seeded(1)), oracle.Wide(graph, seeded(1))
	for _, state := range seeded(2).Perm(64) {
		shuffled.Shuffle = append(shuffled.Shuffle, uint32(state))
	}
	for _, c := range []*sim.Circuit{fewer, shuffled} {
		if p := oracle.PValue(must(s.Sample(t.Context(), c, 5000, seeded(3))), oracle.Probabilities(c)); !(p > significance) {
			t.Errorf("with %d couplings and a shuffle of %d, the p-value is %g", len(c.Cost.J), len(c.Shuffle), p)
		}
		if distance := oracle.Distance(must(s.Probabilities(t.Context(), c)), oracle.Probabilities(c)); !(distance < 1e-6) {
			t.Errorf("with %d couplings and a shuffle of %d, the probabilities are off by %g", len(c.Cost.J), len(c.Shuffle), distance)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	graph := model("3-rrg", 30, 1)
	c := oracle.Wide(graph, seeded(1))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reports []float64
	s := simulator(t, graph, sim.Options{Engine: sim.LightCone, Threads: 1, Progress: func(done float64) {
		reports = append(reports, done)
		cancel()
	}})
	if _, err := s.Sample(ctx, c, 100, seeded(2)); !errors.Is(err, context.Canceled) || len(reports) > 2 {
		t.Fatalf("a cancelled circuit gives the error %v after %d reports", err, len(reports))
	}

	reports = nil
	if got, want := must(s.Sample(t.Context(), c, 100, seeded(2))), must(cone(t, graph).Sample(t.Context(), c, 100, seeded(2))); !slices.Equal(got, want) {
		t.Error("a cancelled circuit changes the next")
	}
	if last := len(reports) - 1; last < 20 || !slices.IsSorted(reports) || reports[last-1] < 0.95 || reports[last] != 1 {
		t.Errorf("the progress is %.2f", reports)
	}
}
