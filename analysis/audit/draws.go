package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qips-explorer/qips/search"
)

// A random stage is tested through the draws that would give the trace's values. Each draw is written as a
// standard normal z, so that one test serves for all: bets that z is shifted, wider or narrower. A true
// law lets them win `decisive` times their stake with a chance of at most one in that many (Ville, 1939).
const (
	decisive = 1e5
	// farthest is the largest z that a draw ever has, for practical purposes.
	farthest = 6.5
)

var alternatives = [...]distuv.Normal{
	{Mu: -1, Sigma: 1}, {Mu: -0.4, Sigma: 1}, {Mu: 0.4, Sigma: 1}, {Mu: 1, Sigma: 1},
	{Sigma: 0.1}, {Sigma: 0.5}, {Sigma: 0.75}, {Sigma: 1.35}, {Sigma: 2}, {Sigma: 4},
}

// payoffs are those of each alternative as logarithms, and last that of a bet on the ends of the value's range.
type payoffs [len(alternatives) + 1]float64

// A drawTest follows one field.
type drawTest struct {
	won    payoffs
	failed bool

	count, sum, squares float64 // of the draws, as far as they are known
	expected, got       float64 // times that a condition was true

	size            float64 // of the draw in one row, if that is known closely
	sizeAt, twinned int     // that row, and how many in a row have had another control's
}

func (t *drawTest) winnings() (mean float64) {
	for _, won := range t.won {
		mean += math.Exp(won) / float64(len(t.won))
	}
	return mean
}

// drawRange holds all the values of a draw.
func drawRange(name string) span { return span{drawAt(name, -farthest), drawAt(name, farthest)} }

func drawAt(name string, z float64) float64 { return either(draws[name], z, distuv.UnitNormal.CDF(z)) }

// payoffsOf settles the bets on a z in any of some stretches, which may give a value at an end of its range.
func payoffsOf(stretches []span, atEnd bool) (p payoffs) {
	chance := func(law distuv.Normal) (sum float64) {
		for _, s := range stretches {
			low, high := either(s.low <= -farthest, math.Inf(-1), s.low), either(s.high >= farthest, math.Inf(1), s.high)
			sum += either(low > law.Mu, law.Survival(low)-law.Survival(high), law.CDF(high)-law.CDF(low))
		}
		return sum
	}
	fair := chance(distuv.UnitNormal)
	for i, law := range alternatives {
		const hedge = 0.01 // so that one odd value does not lose all
		p[i] = math.Log(hedge + (1-hedge)*chance(law)/fair)
	}
	const onEachEnd = 0.02
	p[len(alternatives)] = math.Log(1 - 2*onEachEnd + either(atEnd, onEachEnd/fair, 0))
	return p
}

// stretchesOf returns the z at which a function that only rises or only falls is within each of some targets.
func stretchesOf(f func(z float64) float64, targets []span) (stretches []span) {
	first, last := f(-farthest), f(farthest)
	sign := either(last < first, -1.0, 1)
	// edge brackets the z from which a test holds.
	edge := func(holds func(value float64) bool) span {
		z := span{-farthest, farthest}
		switch {
		case holds(sign * first):
			return exactly(-farthest)
		case !holds(sign * last):
			return exactly(farthest)
		}
		for range 14 {
			if middle := z.middle(); holds(sign * f(middle)) {
				z.high = middle
			} else {
				z.low = middle
			}
		}
		return z
	}
	for _, t := range targets {
		low, high := min(sign*t.low, sign*t.high), max(sign*t.low, sign*t.high)
		if high >= sign*first && low <= sign*last {
			stretches = append(stretches, span{
				edge(func(x float64) bool { return x >= low }).low, edge(func(x float64) bool { return x > high }).high,
			})
		}
	}
	return stretches
}

// testDraw takes a value that an equation gives from a draw. Where rounding leaves the inputs open, the
// bets are settled as badly as any of their corners would have it.
func (w *walk) testDraw(e *equation, at int, inputs []span, draw int, got, expected span) {
	targets := []span{got}
	if e.folded {
		expected, targets = e.expected(inputs), nil
		for turns, a := -3.0, got.angle(); turns <= 3; turns++ {
			targets = append(targets, span{turns*math.Pi + a.low, turns*math.Pi + a.high},
				span{turns*math.Pi - a.high, turns*math.Pi - a.low})
		}
	}
	if !expected.known() || e.folded && expected.high-expected.low > 5*math.Pi {
		return
	}
	possible := slices.ContainsFunc(targets, func(t span) bool { return overlap(expected, t) })
	if w.checked[e.name]++; !possible {
		if e.folded {
			expected = sinSquared(expected)
		}
		w.differ(e, at, expected)
		return
	}

	var worst payoffs
	var typical []span
	const negligible = 1e-4 // of an input, as its rounding
	name, safe, fixed := e.inputs[draw].name, true, slices.Clone(inputs)
	fixed[draw] = exactly(0)
	valueAt := func(z float64) float64 { e.evaluator.Set(draw, drawAt(name, z)); return e.at() }
	e.corners(fixed, negligible, func() {
		stretches := stretchesOf(valueAt, targets)
		// If a corner is impossible, the truth may lie between it and the others, where no bet is safe.
		if safe = safe && stretches != nil; !safe {
			return
		}
		for i, won := range payoffsOf(stretches, e.folded && (got.low <= 0 || got.high >= 1)) {
			worst[i] = either(typical == nil, won, min(worst[i], won))
		}
		typical = either(typical == nil, stretches, typical)
	})
	if safe && typical != nil {
		w.settle(e, at, worst, typical, true)
	}
}

func sinSquared(angles span) span {
	at := func(a float64) float64 { return math.Pow(math.Sin(a), 2) }
	return span{either(angles.low < 0, 0, at(angles.low)), either(angles.high > math.Pi/2, 1, at(angles.high))}
}

// testSeed takes a seed's place. A round's seeds are sorted, so only whole rounds can be judged.
func (w *walk) testSeed(e *equation, at int, p *search.Params, place float64) {
	circuit, size := w.trace.rows[at].circuit, w.params.FrontierSize()
	// The frontier takes a while to reach a new size, and a round in which a seed was held is not whole.
	if p.FrontierSize() != size || p.Tail != w.params.Tail || w.before[e.slot] == exactly(0) {
		w.tests[e.name] = &drawTest{failed: true}
	}
	if test := w.tests[e.name]; test != nil && test.failed || test == nil && (circuit-1)%p.SeedsPerRound > 0 {
		return
	}
	w.checked[e.name]++
	if place < 1 || place > float64(size) {
		w.differ(e, at, span{1, float64(size)})
		return
	}
	below, upTo := e.law(place)
	z := []span{{max(distuv.UnitNormal.Quantile(below), -farthest), min(distuv.UnitNormal.Quantile(upTo), farthest)}}
	if z[0].low < z[0].high {
		w.settle(e, at, payoffsOf(z, place == float64(size)), z, circuit%p.SeedsPerRound == 0)
	}
}

// settle adds a row's payoffs, and notes a difference if they have become decisive.
func (w *walk) settle(e *equation, at int, won payoffs, z []span, judge bool) {
	if w.tests[e.name] == nil {
		w.tests[e.name] = new(drawTest)
	}
	t := w.tests[e.name]
	if t.failed || w.trace.sampled {
		return
	}
	for i := range won {
		t.won[i] += won[i]
	}
	nearest := slices.MinFunc(z, func(a, b span) int { return cmp.Compare(math.Abs(a.middle()), math.Abs(b.middle())) })
	if isCondition(e.name) {
		got, chance := w.now[e.slot].low, distuv.UnitNormal.CDF(nearest.high)-distuv.UnitNormal.CDF(nearest.low)
		t.got, t.expected = t.got+got, t.expected+either(got == 1, chance, 1-chance)
	} else if -farthest < nearest.low && nearest.high < farthest {
		t.count, t.sum, t.squares = t.count+1, t.sum+nearest.middle(), t.squares+math.Pow(nearest.middle(), 2)
	}
	if e.folded && w.focus == "" {
		if w.testApart(e, at, nearest); t.failed {
			return
		}
	}
	if t.failed = judge && t.winnings() >= decisive; t.failed {
		w.differences = append(w.differences, t.describe(w.difference(e, at)))
	}
}

// testApart finds a control that steps by the same draw as an earlier one, given the size of its own.
func (w *walk) testApart(e *equation, at int, z span) {
	const alike, inARow = 0.01, 10 // by chance, two draws are that alike once in fifty times
	t := w.tests[e.name]
	t.size, t.sizeAt = math.Abs(z.middle()), either(z.high-z.low < alike, at, -1)
	twin := slices.IndexFunc(latents, func(name string) bool {
		other := w.tests[name]
		return other != nil && other != t && other.sizeAt == at && t.sizeAt == at && math.Abs(other.size-t.size) < alike
	})
	if t.twinned++; twin < 0 {
		t.twinned = 0
	}
	if t.failed = t.twinned == inARow; t.failed {
		d := w.difference(e, at)
		d.unslipped = true
		d.Statistic, d.Expected, d.Got = "circuits in a row with another control's draw", 0.0, float64(inARow)
		d.Evidence = fmt.Sprintf("It has stepped by the same draw as %s for %d circuits, but each has its own.",
			latents[twin], inARow)
		w.differences = append(w.differences, d)
	}
}

func (t *drawTest) describe(d Difference) Difference {
	mean, spread := t.sum/max(t.count, 1), math.Sqrt(t.squares/max(t.count, 1))
	winner := slices.Index(t.won[:], slices.Max(t.won[:]))
	switch best := alternatives[winner%len(alternatives)]; {
	case winner == len(alternatives):
		d.Statistic, d.Expected, d.Got, d.unslipped = "clipped", false, true, true
		d.Evidence = "It is at an end of its range far too often, as if it were clipped there."
	case isCondition(d.Field):
		d.Statistic, d.Expected, d.Got = "times true", t.expected, t.got
		d.Evidence = fmt.Sprintf("It does not follow its chances, which add up to %.1f; it was true %.0f times.",
			t.expected, t.got)
	case best.Mu != 0:
		d.Statistic, d.Expected, d.Got = "mean of the draws, in standard deviations", 0.0, mean
		d.Evidence = fmt.Sprintf("The draws that would give its values are too %s, by %.2f standard deviations.",
			either(best.Mu > 0, "high", "low"), math.Abs(mean))
	default:
		d.Statistic, d.Expected, d.Got = "spread of the draws, over the paper's", 1.0, spread
		d.Evidence = fmt.Sprintf("The draws that would give its values have %.2f times the spread that they should.",
			spread)
	}
	d.Evidence += " Chance would do that in under 1 trace in 100,000."
	return d
}
