// Package finding runs verdicts, scans and tunings, and keeps them and races in the user's store.
//
// A [Question] says what to run, and a [Runner] runs it. A [Finding] is the answer so far: its claim, its
// numbers and its command. It is the note of a kept sweep, and needs none of that sweep's runs.
package finding

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// A Kind is the sort of a question.
type Kind string

// The kinds. A Place asks nothing: it holds the settings and the pin with which the user left a problem.
const (
	Verdict Kind = "verdict"
	Scan    Kind = "scan"
	Race    Kind = "race"
	Tuning  Kind = "tuning"
	Place   Kind = "place"
)

// A Question is all that decides a finding, but for the contenders of a race.
type Question struct {
	Kind Kind `json:"kind"`

	Problem *ising.Problem `json:"-"` // nil in a finding that was read, and in a tuning of families
	Source  config.Source  `json:"source"`
	Name    string         `json:"name"`
	N       int            `json:"n"`
	// Families, with commas between them, give ever new instances in place of the one problem.
	Families string `json:"families,omitzero"`

	// Baseline is what the best contender is judged against. Only in a verdict and a place does it differ from Settings.
	Baseline search.Params `json:"baseline"`
	Settings search.Params `json:"settings"`

	// [Runner.Fit] chooses these two if they are zero.
	Measure string  `json:"measure"`
	Share   float64 `json:"share"`         // of each search's rounds that is run
	Slow    bool    `json:"slow,omitzero"` // it found that a whole search takes over a few seconds

	Seed  uint64 `json:"seed"`
	Key   string `json:"key,omitzero"`   // that a scan varies
	Count int    `json:"count,omitzero"` // a tuning's searches, or a verdict's most pairs
}

// About returns a question on one problem.
func About(kind Kind, problem *ising.Problem, source config.Source) Question {
	return Question{Kind: kind, Problem: problem, Source: source.Absolute(), Name: problem.Name, N: problem.N()}
}

// OnFamily returns the question for the problem's whole family, if it has one.
func (q Question) OnFamily() Question {
	if family := q.Problem.Family; family != nil {
		q.Families = family.Name()
	}
	return q
}

// Baseline is what some settings are judged against: those pinned, or for nil the paper's on the same engine.
func Baseline(pinned *search.Params, settings search.Params) search.Params {
	baseline := search.Defaults()
	if pinned != nil {
		baseline = *pinned
	}
	automatic := func(engine sim.Engine) bool { return engine == sim.Auto || engine == sim.Any }
	if pinned == nil || automatic(settings.Engine) && automatic(baseline.Engine) {
		baseline.Engine = settings.Engine
	}
	return baseline
}

// Pinned returns the baseline, or nil if it is the paper's.
func (q Question) Pinned() *search.Params {
	if q.Baseline == Baseline(nil, q.Settings) {
		return nil
	}
	return &q.Baseline
}

func (q Question) cases() []sweep.Case {
	if q.Families == "" {
		return nil
	}
	return sweep.Cases(strings.Split(q.Families, ","), []int{q.N})
}

// digest is eight digits that depend on the JSON of some values.
func digest(values ...any) string {
	text, _ := json.Marshal(values) // none is NaN
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:4])
}

// topic begins the names of the findings on one problem, or on one list of families.
func (q Question) topic() string {
	if q.Families != "" {
		return digest(q.cases())
	}
	return digest(sweep.Fingerprint(q.Problem))
}

// Fresh names what is new in each replicate.
func (q Question) Fresh() string {
	if q.Families != "" {
		return "instances and random seeds"
	}
	return "random seeds"
}

// ShortBudget is such as "in 10 of 100 rounds", or empty for the whole budget.
func (q Question) ShortBudget() string {
	if short := q.shortened(q.Baseline); short != q.Baseline {
		return fmt.Sprintf("in %d of %d rounds", short.Rounds, q.rounds(q.Baseline))
	}
	return ""
}

func (q Question) rounds(p search.Params) int { return cmp.Or(p.Rounds, q.N) }

func (q Question) shortened(p search.Params) search.Params {
	if rounds := max(int(math.Round(q.Share*float64(q.rounds(p)))), 1); q.Share > 0 && rounds < q.rounds(p) {
		p.Rounds = rounds
	}
	return p
}

// Lengthened gives settings that were tuned on a short budget as many whole rounds as fit the full one.
func (q Question) Lengthened(tuned search.Params) search.Params {
	switch {
	case q.ShortBudget() == "":
	case tuned.SeedsPerRound == q.Settings.SeedsPerRound:
		tuned.Rounds = q.Settings.Rounds
	default:
		tuned.Rounds = max(q.Settings.Budget(q.N)/tuned.SeedsPerRound, 1)
	}
	return tuned
}

// Fit fills in a share of the budget at which a search takes seconds, and a measure that suits it. The shares
// are few and depend on no clock, so that one tweak after another meets the same stored baseline.
func (r Runner) Fit(ctx context.Context, q Question) (Question, error) {
	quick, err := r.affordable(ctx, q)
	if err != nil {
		return q, err
	}
	q.Share, q.Slow = cmp.Or(q.Share, quick), quick < 1
	const findsLittle = 0.2 // a share at which the coverage may be 0 on both sides
	switch {
	case q.Measure != "":
	case q.Problem == nil:
		q.Measure = tune.DefaultMeasure(q.N)
	case q.Share <= findsLittle:
		q.Measure = tune.GapMeasure(q.Problem)
	default:
		q.Measure = tune.MeasureFor(q.Problem)
	}
	return q, nil
}

func (r Runner) affordable(ctx context.Context, q Question) (share float64, err error) {
	const longestSearch = 4 // seconds on one core
	share, slowest, fewest := 1.0, 0.0, math.MaxInt
	for _, side := range slices.Compact([]search.Params{q.Settings, q.Baseline}) {
		seconds, err := r.trials(q).Seconds(ctx, side)
		if err != nil {
			return share, err
		}
		slowest, fewest = max(slowest, seconds), min(fewest, q.rounds(side))
	}
	for _, less := range []float64{0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001} {
		if q.Key != "rounds" && slowest*share > longestSearch && less*float64(fewest) >= 1 {
			share = less
		}
	}
	return share, nil
}
