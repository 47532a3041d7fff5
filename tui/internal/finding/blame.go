package finding

import (
	"context"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// Blame is [tune.Blame.Run]. After a verdict that found a difference it takes the same replicates, so that the
// shares add up to it. The verdict may be the zero one.
func (r Runner) Blame(ctx context.Context, q Question, v tune.Verdict, watch func(tune.Shares)) (tune.Shares, error) {
	b := tune.Blame{
		Trials: r.trials(q), Baseline: q.shortened(q.Baseline), Settings: q.shortened(q.Settings),
		First: v.FirstRace, Replicates: BlameReplicates(v), Watch: watch,
	}
	return b.Run(ctx)
}

// BlameSeconds estimates some replicates of [Runner.Blame] on one core. Each has a search more than there are changes.
func (r Runner) BlameSeconds(ctx context.Context, q Question, replicates int) (float64, error) {
	pair, err := r.Seconds(ctx, q, q.Baseline, q.Settings)
	return pair / 2 * float64(replicates*(len(q.Settings.ChangesFrom(q.Baseline))+1)), err
}

// BlameReplicates is how many [Runner.Blame] runs after a verdict.
func BlameReplicates(v tune.Verdict) int {
	switch {
	case !v.Done || v.Races == nil:
		return tune.UsualReplicates
	case v.Decided():
		return len(v.Races)
	}
	return min(len(v.Races), tune.UsualReplicates)
}

// BlameCommand shares out the question's verdict.
func (q Question) BlameCommand() string { return config.Join(append(q.verdictArgs(), "--blame")) }

// Accusation says in a sentence or two what some finished shares show.
func Accusation(s tune.Shares) string {
	var harms, keys []string
	if s.Worse() && !s.ByAlarms {
		harms = append(harms, "the loss in "+s.Measure.Title)
	}
	if s.Alarming() {
		harms = append(harms, "the alarms")
	}
	for _, c := range s.Culprits() {
		keys = append(keys, c.Key)
	}
	harm := strings.Join(harms, " and ")
	switch {
	case harms == nil:
		return "The settings neither do clearly worse nor raise more alarms, so no change is to blame."
	case keys == nil:
		return "No change stands out as the cause of " + harm + "."
	}
	return fmt.Sprintf("%s %s responsible for %s.", english.WordSeries(keys, "and"),
		english.PluralWord(len(keys), "is", "are"), harm)
}

// ShareTable has a heading, a row for each change, and one for them all. A mark begins those that are responsible.
func (q Question) ShareTable(s tune.Shares) [][]string {
	signed := func(stat sweep.Stat, percent bool) string {
		switch {
		case stat.Runs < 2:
			return "–"
		case stat.Mean == 0 && stat.StdErr == 0:
			return "0"
		case percent:
			return strings.Replace(fmt.Sprintf("%+.1f ± %.1f %%", 100*stat.Mean, 100*stat.StdErr), "-", "−", 1)
		}
		return stat.Signed()
	}
	rows := [][]string{{"  change", "its share", "of the alarms", "alone"}}
	for _, c := range s.Changes {
		mark := "  "
		if c.Responsible && s.Done {
			mark = "! "
		}
		rows = append(rows, []string{
			mark + c.Key + "=" + config.Shown(c.Key, c.To, q.N),
			signed(c.Difference, false), signed(c.Alarms, true), signed(c.Alone, s.ByAlarms),
		})
	}
	return append(rows, []string{"  all", signed(s.Difference, false), signed(s.Alarms, true), ""})
}

// ShareLegend explains [Question.ShareTable].
func ShareLegend(s tune.Shares) string {
	return fmt.Sprintf("Each of %s puts the changes back in an order of its own. Shares are of the difference in %s, "+
		"and in the circuits with an alarm. Alone is what goes when only that change is put back.",
		english.Plural(s.Difference.Runs, "replicate", ""), s.Measure.Title)
}
