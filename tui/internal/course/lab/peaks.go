package lab

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/register"
)

// count lists 0 to n − 1.
func count(n int) []int { return ordered(make([]float64, n)) }

// PairFlips is how often each pair flips, and nothing else.
type PairFlips struct {
	Pairs    []ising.Pair // the strongest first
	Chances  []float64
	Circuits int     // that those are the mean of
	Ceiling  float64 // the greatest of them, here or with a factor of 1
}

// Strong is the mean chance of the strongest third of the pairs.
func (p PairFlips) Strong() float64 { return stat.Mean(p.Chances[:len(p.Chances)/3], nil) }

// Weak is that of the weakest third.
func (p PairFlips) Weak() float64 {
	return stat.Mean(p.Chances[len(p.Chances)-len(p.Chances)/3:], nil)
}

// FlipPairs averages over circuits with the followed one's seed and the starting controls, without jitter, and
// with both γ scaled by a factor.
func (l *Lab) FlipPairs(factor float64) PairFlips {
	p := PairFlips{Pairs: l.Pairs(), Circuits: 20}
	mean := func(factor float64) []float64 {
		chances := make([]float64, len(p.Pairs))
		for draw := range p.Circuits {
			state := register.Evolve(l.altered(l.Record, func(r *search.Record) {
				r.Circuit = draw + 1
				r.Decision.Trial, r.Decision.GammaFactor = l.search.Start().Controller.Retained, factor
				r.Decision.Jitter.Used = false
			}), register.AtTheEnd)
			for k, c := range p.Pairs {
				chances[k] += register.Chance(state[l.seed()^1<<c.I^1<<c.J]) / float64(p.Circuits)
			}
		}
		return chances
	}
	p.Chances = mean(factor)
	p.Ceiling = max(slices.Max(p.Chances), slices.Max(mean(1)))
	return p
}

// Jittered is a circuit built from couplings with noise on them.
type Jittered struct {
	*Pattern
	True, Used []ising.Pair // the couplings of K
	Fresh      []int        // those of the ten likeliest states that are not among them without jitter
}

// Jitter gives the circuit jitter of an amplitude.
func (l *Lab) Jitter(amplitude float64) Jittered {
	with := func(amplitude float64) func(*search.Record) {
		return func(r *search.Record) { r.Decision.Jitter.Used, r.Decision.Jitter.Amplitude = true, amplitude }
	}
	firstTen := func(p *Pattern) []int { return p.Likeliest[:min(len(p.Likeliest), 10)] }
	j := Jittered{Pattern: l.patternWith(with(amplitude))}
	j.True, j.Used = l.altered(l.Record, with(0)).Cost.J, l.altered(l.Record, with(amplitude)).Cost.J
	usual := firstTen(l.patternWith(with(0)))
	for _, state := range firstTen(j.Pattern) {
		if !slices.Contains(usual, state) {
			j.Fresh = append(j.Fresh, state)
		}
	}
	return j
}
