package cli

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/finding"
)

// A tuneResult is what tune prints.
type tuneResult struct {
	Mode     search.Mode       `json:"mode"`
	Measure  string            `json:"measure"`
	Runs     int               `json:"runs"`
	Finished bool              `json:"finished"`
	Changes  map[string]string `json:"changes"`
	File     string            `json:"file,omitzero"`

	// On fresh replicates. Gain is positive where Tuned is the better.
	Start       sweep.Stat     `json:"start"`
	Tuned       sweep.Stat     `json:"tuned"`
	Gain        sweep.Stat     `json:"gain"`
	Outcome     tune.Outcome   `json:"outcome"`
	Truth       analysis.Basis `json:"truth,omitzero"`
	Approximate bool           `json:"approximate,omitzero"`
	Also        *difference    `json:"also,omitzero"` // tuned less start, whichever way is better

	Reused  int    `json:"reused"`
	ID      string `json:"id,omitzero"` // if the finding is kept
	Command string `json:"command"`

	label, subject, fresh string
	changes               []search.Change
	verdict               tune.Verdict
}

func newTuneResult(f finding.Finding, tuned tune.Tuned, kept bool) tuneResult {
	v := tuned.Gain
	r := tuneResult{
		Mode: f.Settings.Mode, Measure: v.Measure.Key, Runs: tuned.Runs, Finished: v.Done, Changes: map[string]string{},
		Start: v.Baseline, Tuned: v.Settings, Gain: v.Difference,
		Outcome: v.Outcome, Truth: v.Truth, Approximate: v.Approximate,
		Also: companionOf(v), Reused: tuned.Reused, Command: f.Command(),
		subject: strings.TrimSuffix(f.Name+", "+f.ShortBudget(), ", "), fresh: f.Fresh(),
		label: f.Settings.Label(), changes: tuned.Best.ChangesFrom(f.Settings), verdict: v,
	}
	r.Gain.Mean *= float64(v.Measure.Better)
	for _, c := range r.changes {
		r.Changes[c.Key] = c.To
	}
	if kept {
		r.ID = f.ID
	}
	return r
}

func (r tuneResult) gain() string {
	if r.Gain.Runs == 0 && !r.Finished {
		return "not measured, since the tuning was cut short"
	}
	return r.verdict.Finding()
}

// note heads the settings file.
func (r tuneResult) note() string {
	return fmt.Sprintf("Tuned for %s on %s, in %d searches.\nGain on new %s: %s.",
		r.Measure, r.subject, r.Runs, r.fresh, r.gain())
}

func (r tuneResult) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return printJSON(out, r)
	}
	w := sheet{bufio.NewWriter(out)}
	w.row("tuned", "%s on %s, in %d searches", r.label, r.subject, r.Runs)
	var changes []string
	for _, c := range r.changes {
		changes = append(changes, fmt.Sprintf("%-16s %s → %s", c.Key, c.From, c.To))
	}
	w.list("changes", changes)
	if r.Gain.Runs > 0 {
		w.row("test", "%s → %s, on %s that were never tuned on", r.Start, r.Tuned, r.fresh)
	}
	w.row("gain", "%s", r.gain())
	if other := r.verdict.Companion; other != nil {
		w.row("also", "%s", other.Finding())
	}
	if r.Finished && r.Outcome != tune.Better {
		w.row("", "These settings are not shown to be better. Try more --runs, or another --measure.")
	}
	if r.File != "" {
		w.row("wrote", "%s, for --config", r.File)
	}
	w.finding(r.ID, r.Command)
	return w.Flush()
}
