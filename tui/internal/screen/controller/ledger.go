package controller

import (
	"context"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// breakMark marks a breakpoint, and each circuit where one holds.
const breakMark = "●"

// A ledger is the list of circuits. Its chosen row is the timeline's cursor.
type ledger struct {
	pane *ui.Pane

	job     job.Job
	filter  *breakpoint.Condition
	indexed *timeline.Branch
	scanned int   // circuits of that branch tested against the filter
	matches []int // those that passed

	// held is the first row in view since a click, so that the rows stay under the pointer. It is nil
	// once the cursor has left that page, and the view centres on it again.
	held *int
}

func newLedger() *ledger {
	l := new(ledger)
	l.pane = &ui.Pane{
		Title: "Ledger",
		Shows: "A row a circuit. returns counts the shots that gave back the seed (n_seed), and distinct the " +
			"different states among them (n_unique). By those two a circuit qualified, or was too broad or too " +
			"narrow for the window; accept says whether the chain kept its trial. f_QIP is the share that has " +
			"qualified lately, score the pseudo-energy E_QIP, ΔE how much worse that is than the retained one, and chance" +
			" that of being accepted. joined counts the states that entered the frontier. " + breakMark +
			" marks a circuit where a breakpoint holds, and faint rows lie after the moment on screen. " +
			"Zoom for more columns.",
		Healthy: "About four rows in five qualify, about half are accepted, and f_QIP stays near its target.",
		Draw:    l.draw,
		Scroll:  func(steps int) tea.Msg { return moveMsg{rows: steps} },
		Click: func(env *ui.Env, f ui.Frame, _, y int) tea.Msg {
			if shown := l.around(env, pageOf(f)); y >= 1 && y <= len(shown) {
				first, _ := l.locate(shown[0])
				return clickMsg{shown[y-1], first}
			}
			return nil
		},
	}
	return l
}

// pageOf is the number of rows that a frame has room for.
func pageOf(f ui.Frame) int { return max(f.Height-1, 1) }

func (l *ledger) askFilter() tea.Msg {
	e := &editor{title: "Filter the ledger", verb: "filter or stop"}
	e.chosen = func() breakpoint.Set {
		if l.filter == nil {
			return nil
		}
		return breakpoint.Set{l.filter}
	}
	e.pick = func(c *breakpoint.Condition, typed bool) (tea.Msg, bool) {
		if !typed && l.filter != nil && c.String() == l.filter.String() {
			c = nil
		}
		return filterMsg{c}, true
	}
	return e.open(append([]breakpoint.Preset{
		{Text: "!qualified", Meaning: "missed the window"},
		{Text: "accepted", Meaning: "moved the chain"},
		{Text: "jittered", Meaning: "had a perturbed cost operator"},
		{Text: "contracted", Meaning: "improved the frontier"},
	}, breakpoint.Common()...))
}

// count returns the number of rows so far.
func (l *ledger) count(env *ui.Env) int {
	if l.filter == nil {
		return env.Run.Branch().Len()
	}
	return len(l.matches)
}

// index tests new records against the filter, in the background if there are many.
func (l *ledger) index(env *ui.Env) tea.Cmd {
	branch, filter, problem := env.Run.Branch(), l.filter, env.Run.Problem()
	if l.indexed != branch {
		l.job.Cancel()
		l.indexed, l.scanned, l.matches = branch, 0, nil
	}
	if filter == nil || l.job.Busy() {
		return nil
	}
	test := func(batch []*search.Record) scan {
		result := scan{tested: len(batch)}
		for _, r := range batch {
			if filter.Holds(field.Row{Record: r, Problem: problem}) {
				result.matches = append(result.matches, r.Circuit)
			}
		}
		return result
	}
	rest := branch.Records()[l.scanned:]
	if len(rest) <= atOnce {
		l.add(test(rest))
		return nil
	}
	return job.Stream(&l.job, func(ctx context.Context, send func(scan)) {
		for batch := range slices.Chunk(rest, atOnce) {
			if ctx.Err() != nil {
				return
			}
			send(test(batch))
		}
	})
}

// A scan is the outcome of testing a batch of records against the filter.
type scan struct {
	tested  int
	matches []int
}

func (l *ledger) add(s scan) {
	l.scanned, l.matches = l.scanned+s.tested, append(l.matches, s.matches...)
}

func (l *ledger) take(report job.Report[scan]) tea.Cmd {
	scans, next := report.Take(&l.job)
	for _, s := range scans {
		l.add(s)
	}
	return next
}

func (l *ledger) circuitAt(row int) int {
	if l.filter == nil {
		return row + 1
	}
	return l.matches[row]
}

// locate returns the row of a circuit, or if it has none the row that would follow it.
func (l *ledger) locate(circuit int) (row int, listed bool) {
	if l.filter == nil {
		return max(circuit-1, 0), circuit > 0
	}
	return slices.BinarySearch(l.matches, circuit)
}

// move takes the cursor so many rows down, or up, as far as there are any.
func (l *ledger) move(env *ui.Env, rows int) tea.Msg {
	count := l.count(env)
	row, listed := l.locate(env.Run.Cursor())
	if !listed && (rows < 0 && row == 0 || rows > 0 && row == count) {
		return timeline.PauseMsg{}
	}
	if !listed && rows > 0 {
		row--
	}
	return timeline.GoToMsg{Circuit: l.circuitAt(min(max(row+rows, 0), count-1))}
}

// follow lets go of the rows that a click has held, if the cursor is not among them.
func (l *ledger) follow(env *ui.Env) {
	row, listed := l.locate(env.Run.Cursor())
	if l.held != nil && (!listed || row < *l.held || row >= *l.held+pageOf(env.Frame(l.pane))) {
		l.held = nil
	}
}

// around lists the circuits of a page of rows. The cursor's is among them even if the filter leaves it out.
func (l *ledger) around(env *ui.Env, page int) (circuits []int) {
	cursor, count := env.Run.Cursor(), l.count(env)
	row, listed := l.locate(cursor)
	room := page
	if !listed && cursor > 0 {
		room--
	}
	first := ui.Window(row, count, room)
	if l.held != nil {
		first = *l.held
	}
	for i := first; i < count && len(circuits) < room; i++ {
		circuits = append(circuits, l.circuitAt(i))
	}
	if room < page {
		at, _ := slices.BinarySearch(circuits, cursor)
		circuits = slices.Insert(circuits, at, cursor)
	}
	return circuits
}

func (l *ledger) draw(env *ui.Env, f ui.Frame) ui.Content {
	run, count := env.Run, l.count(env)
	if run.Branch().Len() == 0 {
		return env.Notice(f, noCircuit)
	}
	numberWidth := max(len(fmt.Sprint(run.Branch().Len())), 3)
	columns, spare := fittingColumns(f.Width - 1 - numberWidth)
	heading := " " + ui.PadLeft("#", numberWidth)
	for _, c := range columns {
		heading += " " + ui.PadLeft(c.heading, c.width)
	}
	if spare >= leastNoteWidth {
		heading += "  events"
	}
	lines := []string{env.Muted(heading)}
	for _, circuit := range l.around(env, pageOf(f)) {
		lines = append(lines, l.line(env, run.Branch().At(circuit), numberWidth, columns, f.Width))
	}
	content := ui.Content{Body: strings.Join(lines, "\n"), Note: breakpointsNote(env, f.Width-2)}
	if l.filter != nil {
		content.Value = fmt.Sprintf("%s of %s", ui.Count(count), ui.Count(l.scanned))
		filter := env.Warning(l.filter.String())
		content.Note = ui.Fitting(f.Width-2,
			env.Field("where", filter)+"  "+env.Hint("controller-unfilter", "show all"), filter)
	}
	return content
}

func (l *ledger) line(env *ui.Env, r *search.Record, numberWidth int, columns []column, width int) string {
	row, cursor := rowOf(env, r), env.Run.Cursor()
	line := " "
	if r.Circuit == cursor {
		line = "▸"
	} else if env.Run.Breakpoints().Hit(row) != nil {
		line = env.Warning(breakMark)
	}
	line += fmt.Sprintf("%*d", numberWidth, r.Circuit)
	for _, c := range columns {
		text, role := c.cell(row)
		line += " " + ui.PadLeft(env.Paint(role, text), c.width)
	}
	if width-ui.Width(line) >= leastNoteWidth {
		line += "  " + strings.Join(slices.Concat(eventsOf(env).at(env, r), remarks(env, r)), env.Dot())
	}
	switch {
	case r.Circuit == cursor:
		return env.Select(line, width)
	case r.Circuit > cursor:
		return env.Faint(ansi.Strip(line))
	}
	return line
}

var corrections = map[search.CorrectionKind]string{
	search.ContractT: "t lowered", search.ExpandT: "t raised", search.RestoreW: "w raised",
}

// remarks are what a row should say besides its events, which are rarer.
func remarks(env *ui.Env, r *search.Record) (words []string) {
	if r.Decision == nil {
		return []string{env.Paint(themes.Classical, r.Proposer.Label())}
	}
	for _, c := range r.Decision.Corrections {
		if c.From != c.To {
			words = append(words, env.Muted(corrections[c.Kind]))
		}
	}
	return words
}

func breakpointsNote(env *ui.Env, width int) string {
	if len(env.Run.Breakpoints()) == 0 {
		return ui.Join(width, "  ", env.PairHint("event-back", "event", "event"), env.Hint("jump", "jump"),
			env.Hint("breakpoints", "break"), env.Hint("scenarios", "scenarios"))
	}
	mark, keys := env.Warning(breakMark)+" ", "  "+env.PairHint("continue-back", "continue", "go")
	count := mark + ui.Plural(len(env.Run.Breakpoints()), "breakpoint")
	if len(env.Run.Breakpoints()) == 1 {
		return ui.Fitting(width, mark+env.Run.Breakpoints()[0].String()+keys, count+keys, count)
	}
	return ui.Fitting(width, count+keys, count)
}
