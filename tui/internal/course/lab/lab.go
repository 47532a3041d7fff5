// Package lab works out the numbers behind the lesson's pages. It knows nothing of words or terminals, so
// that what a page claims can be tested directly.
//
// A [Lab] is one short search of a small problem, and one circuit of it to follow. Each experiment is a
// method that takes the value of a page's knob. A state is its ising.Bits.Index.
package lab

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/register"
)

// The sizes of problem that the lesson can follow, and that of its own.
const (
	FewestBits = 8  // with fewer, the first frontier holds nearly every state
	MostBits   = 16 // every amplitude is followed, at each turn of a knob
	UsualBits  = 10
)

const (
	longestRun = 320 // circuits
	mostShots  = 10_000
)

// A Lab is a search and what is known of its problem. It is safe for concurrent use.
type Lab struct {
	Problem *ising.Problem
	N       int
	Params  search.Params

	Small   *ising.Problem // for the first pages, which are worked by hand
	Student string         // whose exercises these are; they depend on nothing else

	Energies []float64 // of every state
	Ranked   []int     // every state, the lowest first

	Records []*search.Record // the run
	Typical *search.Record   // the one of them that the lesson follows unless told otherwise
	Record  *search.Record   // the circuit being followed

	search   *search.Search
	races    *raceCache
	raceSeed uint64 // if not 0, in place of the random seed
}

// Suits reports whether the lesson can be given on a problem and parameters.
func Suits(problem *ising.Problem, p search.Params) bool {
	small := problem.N() >= FewestBits && problem.N() <= MostBits && p.Shots <= mostShots
	return small && len(problem.Model().J) >= 3 && p.Mode == search.Quantum && !p.Shuffle && !p.Ruled()
}

// For returns a student's lab. It is on a problem and parameters if they suit the lesson, and otherwise on the
// usual ones. A problem that is too small for a search still has the first pages.
func For(
	ctx context.Context, problem *ising.Problem, p search.Params, randomSeed uint64, student string,
) (*Lab, error) {
	var l *Lab
	var err error
	if Suits(problem, p) {
		l, err = New(ctx, problem, p, randomSeed)
	} else {
		l, err = Usual(ctx, randomSeed)
	}
	if err != nil {
		return nil, err
	}
	if l.Student = student; problem.N() < FewestBits && len(problem.Model().J) > 0 {
		l.Small = problem
	}
	return l, nil
}

// Usual returns the lab of the lesson's own problem, with the paper's parameters.
func Usual(ctx context.Context, randomSeed uint64) (*Lab, error) {
	problem, err := generate("sk", UsualBits, 1)
	if err != nil {
		return nil, err
	}
	return New(ctx, problem, search.Defaults(), randomSeed)
}

// New runs the search of a problem and parameters that [Suits] the lesson.
func New(ctx context.Context, problem *ising.Problem, p search.Params, randomSeed uint64) (*Lab, error) {
	p.StopAtGround, p.StopStaleRounds = false, 0
	s, records, err := run(ctx, problem, p, randomSeed, longestRun)
	if err != nil {
		return nil, err
	}
	l := &Lab{Problem: problem, N: problem.N(), Params: p, Records: records, search: s}
	l.races, l.Small = &raceCache{known: map[entrant][]Results{}}, Pens()
	l.Energies = register.Energies(problem.Model())
	l.Ranked = ordered(l.Energies)
	l.Typical = typical(records)
	l.Record = l.Typical
	return l, nil
}

// Following returns the lab with another circuit to follow. It must be a quantum one, from a search with the
// lab's problem, first parameters and random seed.
func (l *Lab) Following(r *search.Record) *Lab {
	other := *l
	other.Record = r
	return &other
}

// Search is the lab's, which rebuilds and explains its circuits.
func (l *Lab) Search() *search.Search { return l.search }

// RandomSeed is the one that every experiment's random numbers come from.
func (l *Lab) RandomSeed() uint64 { return l.search.Seed() }

// Bits spells out a state.
func (l *Lab) Bits(state int) ising.Bits { return ising.FromIndex(l.N, uint64(state)) }

// Best is the lowest energy.
func (l *Lab) Best() float64 { return l.Energies[l.Ranked[0]] }

// Worst is the highest energy.
func (l *Lab) Worst() float64 { return l.Energies[l.Ranked[len(l.Ranked)-1]] }

// middling is a state with as many better than it as worse.
func (l *Lab) middling() int { return l.Ranked[len(l.Ranked)/2] }

// random returns the same stream whenever it is given the same number.
func (l *Lab) random(stream int) *rand.Rand {
	return rand.New(rand.NewPCG(l.RandomSeed(), uint64(stream)))
}

func generate(family string, n, instance int) (*ising.Problem, error) {
	f, err := ising.NamedFamily(family, n, instance)
	if err != nil {
		return nil, err
	}
	return f.Generate()
}

// run returns the first circuits of a search. The search is closed, but can still rebuild them.
func run(
	ctx context.Context, problem *ising.Problem, p search.Params, randomSeed uint64, circuits int,
) (*search.Search, []*search.Record, error) {
	s, err := search.New(problem, p, randomSeed, search.Options{Threads: 1})
	if err != nil {
		return nil, nil, err
	}
	defer s.Close()
	var records []*search.Record
	for record, err := range drive.New(s, drive.Options{}).Records(ctx, s.Start(), nil) {
		if err != nil {
			return nil, nil, err
		}
		records = append(records, record)
		if len(records) == circuits {
			break
		}
	}
	return s, records, nil
}

// typical picks, from after the start of a run, the circuit whose counts and t are nearest to the medians,
// among those that lack the least of what the pages point out.
func typical(records []*search.Record) *search.Record {
	records = records[len(records)/20 : len(records)-len(records)/5]
	features := []func(*search.Record) float64{
		func(r *search.Record) float64 { return float64(r.Outcome.NSeed) / float64(r.Outcome.Shots) },
		func(r *search.Record) float64 { return float64(r.Outcome.NUnique) / float64(r.Outcome.Shots) },
		func(r *search.Record) float64 { return r.Decision.Trial.Controls().T },
	}
	oddness := make([]float64, len(records))
	for _, feature := range features {
		values := mapped(records, feature)
		median := slices.Sorted(slices.Values(values))[len(values)/2]
		for i, value := range values {
			oddness[i] += math.Abs(value - median)
		}
	}
	for i, r := range records {
		oddness[i] += missing(r)
	}
	return records[ordered(oddness)[0]]
}

// missing weighs the things that a page points out, and that a circuit lacks.
func missing(r *search.Record) (weight float64) {
	const essential, needed, wanted = 100, 3, 1
	d, controls, size := r.Decision, r.Decision.Trial.Controls(), r.Params.FrontierSize()
	for _, thing := range []struct {
		has    bool
		weight float64
	}{
		{r.Contracted, essential},
		{r.Round > 1 || r.Seed.Place <= size/5, essential}, // its seed is good, though the frontier was random
		{d.Qualified, needed},
		{r.Outcome.NSeed >= r.Outcome.Shots/6, needed},    // with room to spare
		{d.Verdict.Delta > 1, needed},                     // it has a rival that scored better, so kT matters
		{d.Scales[0].Gamma > 0.02, needed},                // enough to flip pairs
		{controls.V[0] < 0.6, wanted},                     // and scatter does not drown those
		{controls.W > 0.25, wanted},                       // layer 1 has its share of the phase
		{controls.T > 0.1, wanted},                        // t has room to shrink
		{max(controls.U[0], controls.U[1]) < 0.7, wanted}, // and to grow
		{!d.Jitter.Used, wanted},                          // its couplings are the problem's
		{r.Seed.Place <= size/2, wanted},
	} {
		if !thing.has {
			weight += thing.weight
		}
	}
	return weight
}

// ordered lists the indices of values, from the least value up.
func ordered(values []float64) []int {
	indices := make([]int, len(values))
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(a, b int) int { return cmp.Or(cmp.Compare(values[a], values[b]), a-b) })
	return indices
}

func mapped[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for i, item := range from {
		to[i] = f(item)
	}
	return to
}

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

func bit(state, variable int) int { return state >> variable & 1 }

func spin(state, variable int) float64 { return float64(2*bit(state, variable) - 1) }
