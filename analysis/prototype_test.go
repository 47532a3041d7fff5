package analysis_test

import (
	"math"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

type figure struct{ mean, stdErr float64 }

var figureNames = [...]string{"top-10 coverage", "top-100 coverage", "top-10 hit rate", "top-10 multiplicity", "distinct states", "qualification rate"}

// Reference figures from an independent prototype: n = 18, over 32 instances of
// each of the six families. Where it gave no standard error, the one here is from
// our own runs. Of the blind hit rate it says only that it is under 0.001.
var prototypeFigures = map[search.Mode][len(figureNames)]figure{
	search.Quantum:   {{0.978, 0.006}, {0.946, 0.006}, {0.138, 0.006}, {271, 6}, {9360, 60}, {0.785, 0.001}},
	search.Classical: {{1, 0.001}, {0.992, 0.001}, {0.030, 0.001}, {64, 2}, {17500, 80}, {0, 0}},
	search.PairFlip:  {{0.972, 0.007}, {0.947, 0.006}, {0.139, 0.006}, {272, 5}, {9290, 50}, {0.784, 0.001}},
	search.Blind:     {{0.242, 0.014}, {0.214, 0.008}, {0, 0.00008}, {0.9, 0.03}, {33640, 5}, {0, 0}},
}

const prototypeInstances = 32

func measuredFigures(t *testing.T, problem *ising.Problem, mode search.Mode, seed uint64) [len(figureNames)]float64 {
	records := run(t, problem, mode, 0, seed)
	tally := analysis.NewTally(problem, records[0].Before)
	for _, r := range records {
		tally.Add(r)
	}
	tally.SetTruth(truthOf(t, problem, 0))
	s := tally.Summary(len(records))
	return [...]float64{s.Top[10].Coverage, s.Top[100].Coverage, s.Top[10].HitRate, s.Top[10].Multiplicity, float64(s.Distinct), s.QualificationRate}
}

func TestSearchesGiveTheReferenceFigures(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 48 whole searches")
	}
	const instances = 2
	// Fewer instances scatter more, and the reference has its own error.
	allowed := 3 * math.Sqrt(prototypeInstances/instances+1)
	for mode, want := range prototypeFigures {
		t.Run(string(mode), func(t *testing.T) {
			t.Parallel()
			var means [len(figureNames)]float64
			families := ising.FamilyNames()
			for i := range instances * len(families) {
				problem := family(families[i/instances], 18, i%instances+1)
				for f, value := range measuredFigures(t, problem, mode, uint64(i+1)) {
					means[f] += value / float64(instances*len(families))
				}
			}
			for f, w := range want {
				if math.Abs(means[f]-w.mean) > allowed*w.stdErr {
					t.Errorf("%s is %.4g, want %v ± %.2g", figureNames[f], means[f], w.mean, allowed*w.stdErr)
				}
			}
		})
	}
}
