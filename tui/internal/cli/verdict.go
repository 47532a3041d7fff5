package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/finding"
)

type verdictFlags struct {
	searchFlags
	baseline, measure  string
	baselineSets       []string
	wholeFamily, blame bool
	pairs              int
	share              *float64
	threads            *int
	json               *bool
}

func verdictCommand() *cobra.Command {
	f := new(verdictFlags)
	cmd := &cobra.Command{
		Use:   "verdict [FILE]",
		Short: "Say whether some settings are better than the paper's, from paired runs",
		Long: `Run pairs of searches, one with the settings and one with the baseline, until their
difference is clear. A gain is confirmed on fresh random seeds before it is called
one. Every run is stored, so the same command carries on after an interruption,
and the next verdict reuses the baseline. 'qips log' lists the findings.`,
		Example: `  qips verdict -n 16 --set frontier_depth=50
  qips verdict -n 14 --set kt=5 --set tail=0.9 --set shots=50 --blame
  qips verdict -n 16 --whole-family --rules least-used
  qips verdict problem.qubo --config tuned.toml --baseline before.toml --json`,
		Args: atMostOne,
		RunE: f.run,
	}
	f.register(cmd)
	flags := cmd.Flags()
	_ = flags.MarkHidden("change")
	flags.StringVar(&f.baseline, "baseline", "", "settings `file` to judge against (default the paper's settings)")
	_ = cmd.MarkFlagFilename("baseline", "toml")
	flags.StringArrayVar(&f.baselineSets, "baseline-set", nil,
		"set a parameter of the baseline, as `KEY=VALUE` (repeatable)")
	choiceFlag(cmd, &f.measure, "measure", "", "`name` of what to compare (default by the problem)", tunableMeasures())
	flags.BoolVar(&f.wholeFamily, "whole-family", false, "give each pair a new instance of the built-in family")
	flags.BoolVar(&f.blame, "blame", false,
		"then put the changes back, to find which are responsible for a loss or for alarms")
	flags.IntVar(&f.pairs, "pairs", finding.UsualPairs, "the greatest `number` of pairs, and again to confirm a gain")
	f.share = budgetFlag(cmd, "less than 1 only where a search takes over a few seconds")
	f.threads, f.json = threadsFlag(cmd), jsonFlag(cmd)
	return cmd
}

func (f *verdictFlags) run(cmd *cobra.Command, args []string) error {
	q, err := f.question(cmd, args)
	if err != nil {
		return err
	}
	runner, q, err := runnerFor(cmd, q, *f.threads)
	if err != nil {
		return err
	}
	seconds, err := runner.Seconds(cmd.Context(), q, q.Baseline, q.Settings)
	if err != nil {
		return refusedTrials(err)
	}
	if q.Settings != q.Baseline {
		pairs := float64(min(f.pairs, tune.UsualReplicates))
		if seconds *= pairs; f.blame {
			more, _ := runner.BlameSeconds(cmd.Context(), q, int(pairs)) // it fails only as the verdict's would have
			seconds += more
		}
		workload{
			what: "this verdict, unless its runs are stored,", seconds: seconds / cores(*f.threads),
			cheaper: []string{"fewer --pairs", "a smaller --budget"},
		}.warn(cmd.ErrOrStderr())
	}

	defer holdExit()() // to keep the finding
	bar := newProgressBar()
	v, stopped := runner.Judge(cmd.Context(), q, func(v tune.Verdict) {
		pairs := v.Difference.Runs
		bar.show(float64(pairs)/float64(max(tune.UsualReplicates, pairs+1)), "%s: %s", count(pairs, "pair"), v.Outcome)
	})
	bar.clear()
	if _, ruled := errors.AsType[*search.RuleError](stopped); stopped != nil && v.Races == nil {
		if ruled || cmd.Context().Err() != nil {
			return stopped
		}
		return badInput(stopped)
	}
	result := newVerdictResult(finding.New(q), v, kept(cmd, runner.Store))
	if f.blame && stopped == nil {
		result.blamed, stopped = runBlame(cmd, runner, q, v)
		result.Command = q.BlameCommand()
	}
	return cmp.Or(result.print(cmd.OutOrStdout(), *f.json), stopped)
}

func (f *verdictFlags) question(cmd *cobra.Command, args []string) (q finding.Question, err error) {
	s, problem, err := f.resolve(cmd, args, config.Defaults())
	switch {
	case err != nil:
		return q, err
	case len(s.Changes) > 0:
		return q, badInputf("a verdict takes no changes during a run; remove them from the flags or --config")
	case f.wholeFamily && problem.Family == nil:
		return q, badInputf("--whole-family needs a built-in family, and %s is a file; drop the flag", problem.Name)
	case f.pairs < 1:
		return q, badInputf("a verdict cannot have %d pairs; it needs %d to decide", f.pairs, sweep.FewestPairs)
	}
	pinned, err := f.pinned(cmd)
	if q = finding.About(finding.Verdict, problem, s.Source); f.wholeFamily {
		q = q.OnFamily()
	}
	q.Settings, q.Baseline = s.Params, finding.Baseline(pinned, s.Params)
	if q.Measure, q.Share, q.Seed = f.measure, *f.share, s.Seed; f.pairs != finding.UsualPairs {
		q.Count = f.pairs
	}
	return q, badInput(err)
}

// pinned is the baseline that the flags give, or nil for the paper's.
func (f *verdictFlags) pinned(cmd *cobra.Command) (_ *search.Params, err error) {
	if firstChanged(cmd.Flags(), "baseline", "baseline-set") == "" {
		return nil, nil
	}
	s := config.Defaults()
	if cmd.Flags().Changed("baseline") {
		err = s.Load(f.baseline)
	}
	if err == nil && len(s.Changes) > 0 {
		err = fmt.Errorf("a baseline takes no changes during a run; remove them from %s", f.baseline)
	}
	if err = cmp.Or(err, assign(&s.Params, "--baseline-set", f.baselineSets)); err == nil {
		err = s.Params.Validate()
	}
	return &s.Params, err
}

// A difference is the settings' from the baseline, in one measure.
type difference struct {
	Outcome string   `json:"outcome"` // better, worse or none
	Measure string   `json:"measure"`
	Mean    float64  `json:"mean"`
	SE      *float64 `json:"se"` // null for under two pairs
	Pairs   int      `json:"pairs"`
}

func newDifference(outcome tune.Outcome, measure string, s sweep.Stat) difference {
	d := difference{Outcome: "none", Measure: measure, Mean: s.Mean, Pairs: s.Runs}
	if outcome == tune.Better || outcome == tune.Worse {
		d.Outcome = string(outcome)
	}
	if s.Runs != 1 {
		d.SE = &s.StdErr
	}
	return d
}

func companionOf(v tune.Verdict) *difference {
	if v.Companion == nil {
		return nil
	}
	return new(newDifference(v.Companion.Outcome, v.Companion.Measure.Key, v.Companion.Difference))
}

// A verdictResult is what verdict prints.
type verdictResult struct {
	difference
	Reused    int         `json:"reused"`
	Finished  bool        `json:"finished"`
	Baseline  sweep.Stat  `json:"baseline"`
	Settings  sweep.Stat  `json:"settings"`
	FirstLook sweep.Stat  `json:"first_look,omitzero"` // where the pairs are the fresh ones
	Also      *difference `json:"also,omitzero"`

	blamed

	Claim       string         `json:"claim"`
	Scope       string         `json:"scope"`
	Budget      float64        `json:"budget"`
	Truth       analysis.Basis `json:"truth,omitzero"`
	Approximate bool           `json:"approximate,omitzero"`
	ID          string         `json:"id,omitzero"` // if the finding is finished and kept
	Command     string         `json:"command"`

	finding finding.Finding
	verdict tune.Verdict
}

func newVerdictResult(f finding.Finding, v tune.Verdict, kept bool) verdictResult {
	r := verdictResult{
		difference: newDifference(v.Outcome, v.Measure.Key, v.Difference), Also: companionOf(v),
		Reused: v.Reused, Finished: v.Done, Baseline: v.Baseline, Settings: v.Settings, FirstLook: v.FirstLook,
		Claim: f.Question.Subject() + ": " + v.Finding(), Scope: f.Scope(), Budget: f.Share,
		Truth: v.Truth, Approximate: v.Approximate, Command: f.Command(), finding: f, verdict: v,
	}
	if kept && v.Races != nil && v.Done { // an earlier command may have got further
		r.ID = f.ID
	}
	return r
}

func (r verdictResult) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return printJSON(out, r)
	}
	w, f, v := sheet{bufio.NewWriter(out)}, r.finding, r.verdict
	if v.Races == nil {
		w.row("verdict", "none, since %s; change some with --set, --rules or --config", v.Finding())
		return w.Flush()
	}
	against := "the paper's settings"
	if f.Pinned() != nil {
		against = "your baseline"
	}
	w.row("judged", "%s, against %s", f.Question.Subject(), against)
	w.row("on", "%s", r.Scope)
	if f.OneInstance() {
		w.row("", "--whole-family judges the family")
	}
	if f.ShortBudget() != "" {
		w.row("", "what helps early need not help late; --budget 1 runs every round")
	}
	if w.row("verdict", "%s", v.Finding()); !v.Done {
		w.row("", "unfinished; the same command carries on")
	}
	w.row("", "%s → %s", v.Baseline, v.Settings)
	if look := v.FirstLook; look.Runs > 0 {
		w.row("", "a first look, on the usual seeds, gave %s over %s", look.Signed(), count(look.Runs, "pair"))
	}
	if v.Companion != nil {
		w.row("also", "%s", v.Companion.Finding())
	}
	w.row("searches", "%d, of which %d were stored already", 2*(v.Difference.Runs+v.FirstLook.Runs), r.Reused)
	r.blamed.print(w, f.Question)
	w.finding(r.ID, r.Command)
	return w.Flush()
}
