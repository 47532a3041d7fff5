package tune

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

const (
	population = 20

	// firstTrained is the first replicate to tune on. Those that test the result,
	// and those of any sweep, lie below it.
	firstTrained = 1 << 20
)

// An optimizer runs CMA-ES on a noisy measure. The candidates of a generation
// share their replicates, so that they differ less by luck, and each generation
// has new ones, so that none is learnt by heart.
type optimizer struct {
	trials      sweep.Replicates // with the truths of this generation
	measure     sweep.Measure
	space       space
	replicates  int // of each candidate
	generations int

	spent      int         // searches
	reused     int         // of those, from the store
	candidates []candidate // of this generation
	centres    [][]float64 // of the better half of each finished generation
}

type candidate struct {
	point []float64
	loss  float64
}

func newOptimizer(trials sweep.Replicates, measure sweep.Measure, s space, runs int) *optimizer {
	const generations = 30
	replicates := max(runs/population/generations, 1)
	return &optimizer{
		trials:      trials,
		measure:     measure,
		space:       s,
		replicates:  replicates,
		generations: runs / population / replicates,
	}
}

func (o *optimizer) runs() int { return o.generations * population * o.replicates }

// run calls progress after each candidate.
func (o *optimizer) run(ctx context.Context, progress func()) error {
	var failure error
	problem := optimize.Problem{
		Func: func(point []float64) float64 {
			if failure != nil {
				return math.Inf(1)
			}
			var loss float64
			loss, failure = o.evaluate(ctx, point)
			progress()
			return loss
		},
		Status: func() (optimize.Status, error) {
			if failure != nil {
				return optimize.Failure, failure
			}
			return optimize.NotTerminated, nil
		},
	}
	settings := &optimize.Settings{FuncEvaluations: o.generations * population, Converger: optimize.NeverTerminate{}}
	method := &optimize.CmaEsChol{
		InitStepSize: 1,
		Population:   population,
		ForgetBest:   true, // losses on different replicates cannot be compared
		Src:          rand.NewPCG(o.trials.Seed, 1),
	}
	_, err := optimize.Minimize(problem, make([]float64, len(o.space.knobs)), settings, method)
	return cmp.Or(failure, err)
}

func (o *optimizer) evaluate(ctx context.Context, point []float64) (loss float64, err error) {
	first := o.firstReplicate()
	if o.candidates == nil {
		if o.trials, err = o.trials.WithTruths(ctx, first, o.replicates); err != nil {
			return 0, err
		}
	}
	err = o.trials.Run(ctx, contenders(o.space.at(point)), first, o.replicates, func(runs []*sweep.Run) bool {
		value, _ := o.measure.Of(runs[0]) // every run has the measures with a direction
		loss -= float64(o.measure.Better) * value
		o.reused += reused(runs)
		return true
	})
	if err != nil {
		return 0, err
	}
	o.spent += o.replicates
	o.candidates = append(o.candidates, candidate{slices.Clone(point), loss})
	if len(o.candidates) == population {
		o.centres = append(o.centres, centre(o.candidates))
		o.candidates = nil
	}
	return loss, nil
}

// firstReplicate is that of the present generation.
func (o *optimizer) firstReplicate() int { return firstTrained + len(o.centres)*o.replicates }

func centre(candidates []candidate) []float64 {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.loss, b.loss) })
	var points [][]float64
	for _, c := range candidates[:len(candidates)/2] {
		points = append(points, c.point)
	}
	return mean(points)
}

func mean(points [][]float64) []float64 {
	sum := make([]float64, len(points[0]))
	for _, point := range points {
		floats.AddScaled(sum, 1/float64(len(points)), point)
	}
	return sum
}

// best averages the last fifth of the generations. The single best candidate
// would mostly be the luckiest.
func (o *optimizer) best() search.Params {
	if o.centres == nil {
		return o.space.start
	}
	return o.space.at(mean(o.centres[4*len(o.centres)/5:]))
}
