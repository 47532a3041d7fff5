package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
)

const maxSelectionBars = 1000

// A judged circuit is one bar of each panel of Supplementary Figure 5.
type judged struct {
	qualified bool
	values    [4]float64 // n_loc, q_ext, q_loc and q_seed
}

// keep notes what the supplementary figures show of one circuit.
func (f *FixedSeed) keep(trial analysis.Trial) {
	p := trial.Pattern
	if len(f.circuits) < maxSelectionBars {
		values := [4]float64{float64(p.NLocalized()), p.Extended, p.Localized, p.Seed.Probability}
		f.circuits = append(f.circuits, judged{trial.Qualified, values})
	}
	if trial.Qualified && len(f.withSeed) < maxThinCurves {
		f.withSeed = append(f.withSeed, logCDFWithSeed(p.Profile, p.Seed))
		f.withoutSeed = append(f.withoutSeed, logCDF(p.Profile, p.Seed))
	}
}

// Supplement draws the paper's Supplementary Figure 5, of every circuit that was
// added, and its 22 and 23 side by side, of those that qualified.
func (f *FixedSeed) Supplement(title string, e *analysis.Ensemble) []Figure {
	if e == nil {
		return nil
	}
	selection := Figure{Name: "selection", title: title, note: ensembleNote(e), rows: f.selection()}
	if len(f.circuits) < e.Circuits {
		selection.note += fmt.Sprintf(" The first %d are drawn.", len(f.circuits))
	}
	cdfs := row{panels: []*panel{
		circuitCDFs("With the seed", f.withSeed, logCDFWithSeed(e.Mean, e.Seed), e.Seed),
		circuitCDFs("Seed-excluded", f.withoutSeed, logCDF(e.Proposals, e.Seed), e.Seed),
	}}
	return []Figure{selection, {Name: "circuit-cdfs", title: title, note: ensembleNote(e), rows: []row{cdfs}}}
}

func (f *FixedSeed) selection() []row {
	bySeedShare := func(a, b judged) int { return cmp.Compare(a.values[3], b.values[3]) }
	sorted := slices.SortedStableFunc(slices.Values(f.circuits), bySeedShare)
	x := axis{label: "circuit, by rising q_seed", max: float64(len(sorted) + 1), whole: true}
	var panels []*panel
	for i, y := range []axis{{label: "n_loc"}, {label: "q_ext"}, {label: "q_loc"}, {label: "q_seed"}} {
		retained := layer{name: "retained", style: stroke(hues[0], 4), bars: true}
		rejected := layer{name: "rejected", style: stroke(hues[5], 4), bars: true}
		for place, circuit := range sorted {
			to := &rejected
			if circuit.qualified {
				to = &retained
			}
			to.points = append(to.points, point{x: float64(place + 1), y: circuit.values[i]})
		}
		y.max = 1 // from 0
		p := newPanel("", x, y)
		p.add(retained)
		p.add(rejected)
		panels = append(panels, p)
	}
	return []row{{panels: panels[:2]}, {panels: panels[2:]}}
}

func circuitCDFs(title string, circuits [][]point, mean []point, seed analysis.Peak) *panel {
	p := newPanel(title, logRankAxis, axis{label: "cumulative probability", max: 1})
	for _, points := range circuits {
		p.add(layer{name: "one circuit", points: points, style: stroke(0xe3bd96, 0.4)})
	}
	p.add(layer{name: "ensemble mean", points: mean, style: stroke(hues[0], 1.8)})
	n := seed.Bits.Len()
	for _, rank := range []uint64{100, seed.Rank.Value} {
		if x := logRank(rank, n); x <= 1 {
			p.add(layer{name: "rank 100, and the seed", points: []point{{x: x}, {x: x, y: 1}}, style: reference})
		}
	}
	return p
}

var logRankAxis = axis{label: "log₂(rank) / n", max: 1}

func logRank(rank uint64, n int) float64 { return math.Log2(float64(rank)) / float64(n) }

// logCDF is a profile's seed-excluded CDF against log rank, with a point at the
// seed. It is empty if nothing but the seed is ever proposed.
func logCDF(profile analysis.Profile, seed analysis.Peak) (points []point) {
	const steps = 120
	n := seed.Bits.Len()
	ranks := []uint64{seed.Rank.Value}
	for i := range steps + 1 {
		ranks = append(ranks, uint64(math.Round(math.Exp2(float64(n*i)/steps))))
	}
	slices.Sort(ranks)
	ranks = slices.Compact(ranks)
	var us []float64
	for _, rank := range ranks {
		us = append(us, math.Ldexp(float64(rank), -n))
	}
	splits := profile.CDF(us...)
	if splits[len(splits)-1].Total() == 0 {
		return nil
	}
	for i, rank := range ranks {
		points = append(points, point{x: logRank(rank, n), y: min(splits[i].Total(), 1)})
	}
	return points
}

// logCDFWithSeed puts the seed's probability back, as a step at its rank.
func logCDFWithSeed(profile analysis.Profile, seed analysis.Peak) (points []point) {
	step := logRank(seed.Rank.Value, seed.Bits.Len())
	for _, at := range logCDF(profile, seed) {
		others := at.y * (1 - seed.Probability)
		if at.x <= step {
			points = append(points, point{x: at.x, y: others})
		}
		if at.x >= step {
			points = append(points, point{x: at.x, y: min(others+seed.Probability, 1)})
		}
	}
	return points
}
