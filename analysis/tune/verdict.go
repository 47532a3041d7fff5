package tune

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// An Outcome is what the pairs show so far.
type Outcome string

// The outcomes. A measure with no better direction is Higher or Lower.
const (
	TooEarly     Outcome = "too early to tell"
	NoDifference Outcome = "no difference found"
	Better       Outcome = "better"
	Worse        Outcome = "worse"
	Higher       Outcome = "higher"
	Lower        Outcome = "lower"

	// Promising settings have done better, but not yet on the fresh pairs of [Comparison.Confirm].
	Promising Outcome = "promising, not yet confirmed"
)

// Brief is the outcome in a word or two.
func (o Outcome) Brief() string {
	brief := map[Outcome]Outcome{TooEarly: "too early", NoDifference: "no difference", Promising: "promising"}
	return string(cmp.Or(brief[o], o))
}

// A Verdict compares settings with a baseline over the pairs so far.
type Verdict struct {
	Changes []search.Change // from the baseline
	Measure sweep.Measure
	Truth   analysis.Basis

	Approximate bool // some shots came from an approximate engine or sampler

	Baseline, Settings sweep.Stat
	Difference         sweep.Stat // Settings less Baseline; its Runs are the pairs

	// The true difference is within Margin of its mean, at 95 % confidence for all
	// the verdicts of a comparison together. It is +Inf while it is TooEarly.
	Margin  float64
	Outcome Outcome

	// Tied says that no pair differed, as when the measure is at its ceiling or the
	// change has no effect. Margin is then 0, but a rare difference is not ruled out.
	Tied bool

	// The proposals that each side may make. If they differ, so may the measure for that reason alone.
	BaselineBudget, Budget int

	Done bool // no more pairs will come

	// FirstLook is the difference that was found promising, once the pairs are fresh ones. Until then it has no runs.
	FirstLook sweep.Stat

	// Companion judges the same pairs by the measure that can disagree with this one: coverage at the end against
	// its area, or the last gap against its mean. It is nil for any other measure.
	Companion *Verdict

	Races     [][]*sweep.Run // the pairs, each the baseline's run and then that of the settings
	FirstRace int            // the number of the first among the replicates
	Reused    int            // searches that the store had, those of the first look included
}

// Decided reports whether a difference has been found.
func (v Verdict) Decided() bool { return math.Abs(v.Difference.Mean) > v.Margin }

// RuledOut returns the size that the true difference does not exceed, either way.
func (v Verdict) RuledOut() float64 { return math.Abs(v.Difference.Mean) + v.Margin }

func (v Verdict) outcome() Outcome {
	gain := v.Difference.Mean * float64(v.Measure.Better)
	switch {
	case math.IsInf(v.Margin, 1):
		return TooEarly
	case !v.Decided():
		return NoDifference
	case gain > 0:
		return Better
	case gain < 0:
		return Worse
	case v.Difference.Mean > 0:
		return Higher
	}
	return Lower
}

// String is [Verdict.Subject] and [Verdict.Finding] in one line, such as
// "tail 0.05 → 0.5: top-100 coverage −0.08 ± 0.02 over 40 pairs: worse".
func (v Verdict) String() string { return v.Subject() + ": " + v.Finding() }

// Subject names the first few changes.
func (v Verdict) Subject() string {
	const most = 3
	var parts []string
	for _, c := range v.Changes[:min(len(v.Changes), most)] {
		if c.Key == "mode" {
			c.From, c.To = search.Mode(c.From).Label(), search.Mode(c.To).Label()
		}
		if c.From == "" { // a rule, which has no room for more
			parts = append(parts, c.Key+" = "+c.To)
			continue
		}
		parts = append(parts, fmt.Sprintf("%s %s → %s", c.Key, c.From, c.Shown().To))
	}
	switch {
	case parts == nil:
		return "no change"
	case len(v.Changes) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(parts, ", "), len(v.Changes)-most)
	}
	return strings.Join(parts, ", ")
}

// Finding gives the difference with its standard error, the outcome, and what
// the reader must know to weigh it.
func (v Verdict) Finding() string {
	title, pairs := v.Measure.Title, english.Plural(v.Difference.Runs, "pair", "")
	if v.FirstLook.Runs > 0 {
		pairs = english.Plural(v.Difference.Runs, "fresh pair", "")
	}
	if v.Truth == analysis.BestKnown {
		title += " (best-known)"
	}
	if v.Approximate {
		title += " (approximate shots)"
	}
	var text string
	switch {
	case v.Difference.Runs == 0 && v.Outcome == NoDifference:
		text = "the settings are the baseline's"
	case v.Difference.Runs == 0:
		text = title + ": no pair has finished"
	case v.Tied:
		text = fmt.Sprintf("%s is the same over %s: %s", title, pairs, v.Outcome)
	default:
		text = fmt.Sprintf("%s %s over %s: %s", title, v.Difference.Signed(), pairs, v.Outcome)
	}
	if v.Outcome == NoDifference && v.Difference.Runs > 0 {
		text += "; " + v.limit()
	}
	if v.Budget != v.BaselineBudget {
		text += fmt.Sprintf(" (unequal budgets: %s proposals against %s)",
			humanize.Comma(int64(v.Budget)), humanize.Comma(int64(v.BaselineBudget)))
	}
	return text
}

// limit says what can be ruled out. Both figures are rounded up.
func (v Verdict) limit() string {
	if v.Tied {
		// More than this share would have shown by now, 19 times in 20.
		share := 1 - math.Pow(0.05, 1/float64(v.Difference.Runs))
		return fmt.Sprintf("under %.0f %% of runs differ", math.Ceil(100*share))
	}
	exponent := math.Floor(math.Log10(v.RuledOut())) - 1 // of the second digit
	unit := math.Pow(10, exponent)
	return fmt.Sprintf("any is under %.*f", max(-int(exponent), 0), math.Ceil(v.RuledOut()/unit)*unit)
}
