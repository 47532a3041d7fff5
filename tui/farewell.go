package tui

import (
	"fmt"
	"io"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/found"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// printResult says what had been found at the moment on screen, and how to get it and every other branch again.
func (m *model) printResult(w io.Writer) {
	run := m.env.Run
	p, totals := run.Problem(), run.Branch().Tally().Totals(run.Cursor())
	// Our own symbols are folded for any terminal, but not the user's names.
	ascii := themes.Look{Glyphs: themes.ASCII}.Styles()
	plain := func(text string) string { return ascii.Finish(ansi.Strip(text)) }
	row := func(name, text string) { fmt.Fprintf(w, "%-10s %s\n", name, text) }
	answer := func(name string, s analysis.Solution, standing string) {
		text := strings.TrimSpace(found.Value(s.Objective) + " " + standing)
		if cut := ui.CutSize(m.env, p, s.Bits); cut != "" {
			text += ", " + plain(cut)
		}
		if !p.Feasible(s.Bits) {
			text += ", infeasible, so it includes penalties"
		}
		row(name, text)
		row("bits", p.WithoutSlack(s.Bits).String())
		if p.Family != nil { // its bits say as much as its names
			return
		}
		for _, named := range found.Describe(p, s.Bits).Rows() {
			row(named[0], named[1])
		}
	}
	title := fmt.Sprintf(", %s, circuit %d/%d", run.Params().Mode.Label(), run.Cursor(), run.Budget())
	if label := ownRules(run); label != "" {
		title += ", " + label + " (not the paper's)"
	}
	if run.Params().Approximate(run.Engine()) {
		title += ", engine " + approximation(run)
	}
	fmt.Fprintln(w, p.Name+plain(title))
	answer("best", totals.Best, plain(ui.Standing(m.env, totals.Best, found.Value)))
	if feasible := totals.BestFeasible; feasible.Bits.Len() > 0 && !p.Feasible(totals.Best.Bits) {
		answer("feasible", feasible, "")
	}
	if totals.Unreliable() {
		row("unreliable", found.Unreliable(totals))
	}
	if log := run.Branch().Alarms(); len(log.Alarms) > 0 {
		row("diagnosis", plain(log.Summary))
	}
	row("reproduce", m.env.CommandLine())
	if settings := run.UnusedSettings(); settings != "" {
		row("settings", settings)
	}
	for _, branch := range run.Branches() {
		if branch != run.Branch() {
			row(branch.Name, run.CommandLine(branch))
		}
	}
}

// printFiles says what was saved unasked, and returns the paid circuits that were not.
func (m *model) printFiles(w io.Writer) (unsaved []*search.Record) {
	if screen, ok := m.under.Screen.(interface{ Farewell() string }); ok && screen.Farewell() != "" {
		fmt.Fprintf(w, "%-10s %s\n", strings.ToLower(m.under.Name()), screen.Farewell())
	}
	switch store := m.env.Store; {
	case store.Err() != nil:
		fmt.Fprintf(w, "%-10s %v\n", "findings", store.Err())
	case store.Dir != "" && store.Added() > 0:
		fmt.Fprintf(w, "%-10s %d kept; 'qips log' lists them\n", "findings", store.Added())
	}
	for _, file := range m.run.Files() {
		if file.Path != "" {
			again := append([]string{"qips", "replay", file.Path}, m.run.Setup().Sampler.Args()...)
			fmt.Fprintf(w, "saved      %s\ngo on      %s\n", file.Path, config.Join(again))
		}
		unsaved = append(unsaved, file.Missing...)
	}
	return unsaved
}
