package cluster

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestBroadShotsFlipEachQubitAtItsRate(t *testing.T) {
	const shots = 4000
	c := circuit{graph: newGraph(complete(4, 0)), sites: make([]site, 4), flipRate: []float64{0, 0.1, 0.7, 1}}
	var h hubs
	h.scatter(&c)
	rng := rand.New(rand.NewPCG(1, 2))
	seen := make([]float64, len(c.flipRate))
	for range shots {
		for _, j := range h.shot(nil, new(hubScratch), rng) {
			seen[j] += 1.0 / shots
		}
	}
	for j, want := range c.flipRate {
		if math.Abs(seen[j]-want) > 0.03 {
			t.Errorf("qubit %d flips in %.3f of shots, want %.3f", j, seen[j], want)
		}
	}
}

func TestSeriesAgreeWithTheLibrary(t *testing.T) {
	for angle := -2 * smallAngle; angle < 2*smallAngle; angle += 0.00099 {
		if cmplx.Abs(phase(angle)-cmplx.Rect(1, angle)) > 1e-12 || math.Abs(tangent(angle)-math.Tan(angle)) > 1e-12 {
			t.Errorf("at %g the phase is %v and the tangent %v", angle, phase(angle), tangent(angle))
		}
	}
}

func TestTheModeOfLikeCouplingsIsUniform(t *testing.T) {
	for n := 10; n <= 11; n++ {
		var m mode
		m.find(&circuit{graph: newGraph(complete(n, 0)), bonds: slices.Repeat([]bond{{tan: 0.1}}, n*(n-1))})
		if want := 0.1 * float64(n-1); math.Abs(m.eigenvalue-want) > 1e-6 || math.Abs(m.spread-float64(n)) > 1e-3 {
			t.Errorf("n = %d: the eigenvalue is %v, want %v, and the spread %v", n, m.eigenvalue, want, m.spread)
		}
	}
}

// With no ceiling no trial ends a chain early, so only its forward steps correct the proposal.
func TestAWholeChainCorrectsTheProposal(t *testing.T) {
	const n, shots = 12, 1500
	first := reduced.Layer{Phase: complete(n, 0.12), Tan: slices.Repeat([]float64{1}, n)}
	second := reduced.Layer{Phase: complete(n, 0), Tan: slices.Repeat([]float64{1e-4}, n), Flip: make([]bool, n)}
	e := New(first.Phase, 1, kernel.Supported()[0], func(float64) {})
	e.circuit.load(reduced.Circuit{first, second})
	e.expanded, e.ceiling = finite(e.loadExpansion(t.Context())), math.Inf(1)
	counts, _ := e.Sample(t.Context(), shots, rand.New(rand.NewPCG(1, 2)))
	for state := range counts {
		if flips := len(slices.Collect(state.Diff(e.reference))); flips%2 == 1 {
			t.Fatalf("a shot has %d flips, but couplings alone flip an even number", flips)
		}
	}

	// The amplitude of no flip is the mean phase, which depends only on the number of 1s.
	var amplitude complex128
	for ones := range n + 1 {
		sum := float64(n - 2*ones)
		amplitude += cmplx.Rect(float64(combin.Binomial(n, ones))/(1<<n), 0.12*(sum*sum-n)/2)
	}
	if got, want := float64(counts[e.reference])/shots, norm(amplitude); math.Abs(got-want) > 0.04 {
		t.Errorf("%.3f of the shots flip nothing, want %.3f", got, want)
	}
}

// complete couples every two of n qubits alike.
func complete(n int, weight float64) ising.Model {
	model := ising.Model{H: make([]float64, n)}
	for j := range n {
		for i := range j {
			model.J = append(model.J, ising.Pair{I: i, J: j, Weight: weight})
		}
	}
	return model
}
