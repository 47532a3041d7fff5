package compare

import (
	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// overTheRun draws a measure against the proposals made, since contenders' rounds may differ in length.
func (s *screen) overTheRun(y chart.Axis, key func() string) curves {
	return curves{
		x: "proposals", end: func() float64 { return s.entry.budget() }, steps: s.rounds, y: y,
		of: func(summary sweep.Summary) curve { return curve(series.ByProposals(summary, key())) },
	}
}

func (s *screen) rounds() (rounds int) {
	for _, c := range s.entry.field() {
		rounds = max(rounds, c.Params.Budget(s.entry.problem.N())/c.Params.SeedsPerRound)
	}
	return rounds
}

func (s *screen) ofTheTop(measure string, y chart.Axis) curves {
	c := s.overTheRun(y, func() string { return s.topKey(measure) })
	c.ofTop = true
	return c
}

func (s *screen) ofTheRun(key string) curves {
	return s.overTheRun(chart.Axis{}, func() string { return key })
}

func (s *screen) newCoverage() *ui.Pane {
	return s.pane(s.ofTheTop("coverage", chart.Axis{Max: 1}), "Best states found", "Found",
		"Coverage: the share of the K best states that has been proposed at least once.",
		"Every line rises towards 1, the classical one first. Blind search stays far below on all but tiny problems.")
}

func (s *screen) newGap() *ui.Pane {
	return s.pane(s.ofTheRun("relative_gap"), "Relative gap", "Gap",
		"How far the best energy so far lies above the optimum, or the best known, as a share of that energy's size. "+
			"It still tells contenders apart on a problem so large that none finds any of the best states.",
		"It falls to 0, and the sooner the better.")
}

func (s *screen) newHitRate() *ui.Pane {
	return s.pane(s.ofTheTop("hit_rate", chart.Axis{}), "Hit rate", "Hits",
		"The paper's measure: the share of all proposals so far that were among the K best states, returns to the "+
			"seed included.",
		"For the top 10, at the paper's sizes, its circuit ends well above kick and repair. But most of those hits "+
			"are its own seed, which finds nothing. The new hit rate leaves those out.")
}

func (s *screen) newFreshHitRate() *ui.Pane {
	return s.pane(s.ofTheTop("new_hit_rate", chart.Axis{}), "New hit rate", "New hits",
		"The hit rate without a circuit's returns to its own seed.",
		"For the top 10 the paper's order reverses: kick and repair leads the paper's circuit.")
}

func (s *screen) newMultiplicity() *ui.Pane {
	return s.pane(s.ofTheTop("multiplicity", chart.Axis{}), "Multiplicity", "Mult.",
		"Hits among the K best states for each distinct one that was hit.",
		"It grows steadily once the frontier holds those states, and fastest for a circuit, whose returns to the "+
			"seed count as hits.")
}

func (s *screen) newSpaceCoverage() *ui.Pane {
	return s.pane(s.ofTheRun("space_coverage"), "Share of all states seen", "Share of 2^n",
		"The paper's Hilbert-space coverage: the distinct states proposed so far, as a share of all 2^n.",
		"The paper's circuit visits about half as many as kick and repair, largely because it spends shots on its seed.")
}

func (s *screen) newExcess() *ui.Pane {
	return s.pane(s.ofTheRun("excess_energy"), "Excess energy", "Excess",
		"How much worse than the optimum the proposals of each round are on average, in the problem's own units.",
		"It falls and then levels off well above zero: the search keeps the best proposals, and does not minimise "+
			"their mean.")
}
