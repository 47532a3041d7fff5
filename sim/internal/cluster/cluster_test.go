package cluster

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
)

func TestBroadShotsFlipEachQubitAtItsRate(t *testing.T) {
	const shots = 4000
	c := circuit{graph: newGraph(ising.Model{H: make([]float64, 4)}), sites: make([]site, 4), flipRate: []float64{0, 0.1, 0.7, 1}}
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
		model := ising.Model{H: make([]float64, n)}
		for pair := range n * n {
			if pair/n < pair%n {
				model.J = append(model.J, ising.Pair{I: pair / n, J: pair % n})
			}
		}
		var m mode
		m.find(&circuit{graph: newGraph(model), bonds: slices.Repeat([]bond{{tan: 0.1}}, n*(n-1))})
		if want := 0.1 * float64(n-1); math.Abs(m.eigenvalue-want) > 1e-6 || math.Abs(m.spread-float64(n)) > 1e-3 {
			t.Errorf("n = %d: the eigenvalue is %v, want %v, and the spread %v", n, m.eigenvalue, want, m.spread)
		}
	}
}
