package compare

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/tui/internal/widget/files"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// results are what can be saved of the finished races. Each list is in the order of the line-up.
type results struct {
	Problem     string             `json:"problem"`
	Seed        uint64             `json:"seed"`
	Contenders  []sweep.Contender  `json:"contenders"`
	Summaries   []sweep.Summary    `json:"summaries"`
	Differences []sweep.Difference `json:"differences"` // from the first contender

	lineup []string
}

// offerResults tells the save menu of a change in the finished races, or is nil.
func (s *screen) offerResults() tea.Msg {
	if s.offered == len(s.finished) {
		return nil
	}
	s.offered = len(s.finished)
	if s.offered == 0 {
		return files.ResultsMsg{}
	}
	r := results{
		Problem: s.entry.problem.Name, Seed: s.entry.seed, Contenders: s.entry.field(),
		Summaries: s.shown.summaries, Differences: s.shown.differences, lineup: slices.Clone(s.lineup),
	}
	over := ", over " + ui.Plural(s.offered, s.unit()) + "."
	return files.ResultsMsg{
		{Label: "Compare's scoreboard", Suffix: "-compare.csv", Write: r.writeCSV,
			Detail: "Every measure of each contender, and its paired difference from the first" + over},
		{Label: "Compare's full results", Suffix: "-compare.json", Write: r.writeJSON,
			Detail: "Each contender's parameters, measures and curves" + over},
	}
}

func (r results) writeJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

var directions = map[sweep.Direction]string{sweep.Higher: "higher", sweep.Lower: "lower"}

func (r results) writeCSV(w io.Writer) error {
	rows := [][]string{{
		"contender", "mode", "measure", "better", "runs", "mean", "std_err", "difference", "difference_std_err",
		"truth", "approximate", "unchecked_circuits",
	}}
	for i, summary := range r.Summaries {
		for _, m := range sweep.Measures() {
			stat := summary.Measures[m.Key]
			if stat.Runs == 0 {
				continue
			}
			mean, meanError := statCells(stat)
			difference, differenceError := statCells(r.Differences[i].Measures[m.Key])
			rows = append(rows, []string{
				r.lineup[i], r.Contenders[i].Params.Label(), m.Key, directions[m.Better], strconv.Itoa(stat.Runs),
				mean, meanError, difference, differenceError, string(summary.Truth),
				strconv.FormatBool(summary.Approximate > 0), strconv.Itoa(summary.Unchecked),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// statCells leaves empty what too few runs cannot tell.
func statCells(stat sweep.Stat) (mean, stdErr string) {
	if stat.Runs > 0 {
		mean = strconv.FormatFloat(stat.Mean, 'g', -1, 64)
	}
	if stat.Runs > 1 {
		stdErr = strconv.FormatFloat(stat.StdErr, 'g', -1, 64)
	}
	return mean, stdErr
}
