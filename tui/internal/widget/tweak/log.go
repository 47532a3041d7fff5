package tweak

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/files"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A logbook knows what the store has on the problem, and keeps the user's place there.
type logbook struct {
	method *method

	opened  finding.Question // the place at which the problem was opened
	earlier *history         // what the store had then, once that is known
	seen    bool             // so the offer to carry on is over
	reader  job.Job

	place   finding.Question // now
	unsaved bool
	writer  job.Job
	warned  bool
}

// A history is the findings on a problem, the best first, and where the user left it.
type history struct {
	findings []finding.Finding
	place    *finding.Finding
	show     bool // the user has asked for the log
}

type (
	logMsg    struct{}
	returnMsg struct{ finding.Finding }
	deleteMsg struct{ finding.Finding }
	placeKept struct{}
)

// follow reads the history of a new problem, and saves each change of place.
func (l *logbook) follow(env *ui.Env) tea.Cmd {
	now, store := l.method.question(env, finding.Place), env.Store
	switch {
	case now.Problem != l.opened.Problem:
		l.opened, l.place, l.earlier, l.seen, l.unsaved = now, now, nil, false, false
		if store.Dir != "" {
			return l.read(env, nil, false)
		}
	case now != l.place && store.Dir != "" && !hidden(env):
		l.place, l.unsaved = now, true
		return job.Run(&l.writer, func(ctx context.Context) (placeKept, error) {
			if sleep(ctx, settleTime); ctx.Err() == nil {
				store.KeepPlace(now)
			}
			return placeKept{}, nil
		})
	}
	return nil
}

// read first deletes a finding, if it is given one.
func (l *logbook) read(env *ui.Env, unwanted *finding.Finding, show bool) tea.Cmd {
	store, q := env.Store, l.opened
	return job.Run(&l.reader, func(context.Context) (h history, err error) {
		if unwanted != nil {
			if err := store.Delete(*unwanted); err != nil {
				return h, err
			}
		}
		h.findings, h.place, err = store.On(q)
		h.show = show
		return h, err
	})
}

func (l *logbook) update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case logMsg:
		return nil, l.read(env, nil, true)
	case deleteMsg:
		return nil, l.read(env, &msg.Finding, true)
	case job.Result[placeKept]:
		l.unsaved = l.unsaved && !msg.Ends(&l.writer)
	case job.Result[history]:
		if !msg.Ends(&l.reader) {
			break
		}
		l.earlier = cmp.Or(l.earlier, &msg.Value)
		if msg.Value.show {
			l.seen = true
			return ui.Sequence{l.open(env, msg.Value.findings), ui.Fail(msg.Err)}, nil
		}
	}
	return nil, nil
}

// warning says, once, that the store has failed.
func (l *logbook) warning(env *ui.Env) tea.Msg {
	if l.warned || env.Store.Err() == nil {
		return nil
	}
	l.warned = true
	return ui.Fail(env.Store.Err())
}

func (l *logbook) close(store *finding.Store) {
	l.reader.Cancel()
	l.writer.Cancel()
	if l.writer.Waiter()(); l.unsaved {
		store.KeepPlace(l.place)
	}
}

// leftOff is the place of the last visit, unless the user is there now.
func (l *logbook) leftOff() *finding.Finding {
	p := cmp.Or(l.earlier, new(history)).place
	if p != nil && (p.Settings != l.place.Settings || p.Baseline != l.place.Baseline) {
		return p
	}
	return nil
}

// offers reports whether there is an earlier visit to carry on from, and the user has done nothing since.
func (l *logbook) offers() bool {
	return !l.seen && l.place == l.opened && l.earlier != nil && (len(l.earlier.findings) > 0 || l.leftOff() != nil)
}

// offer is the line that invites the user to do so.
func (l *logbook) offer(env *ui.Env, width int) string {
	var left, found string
	if place := l.leftOff(); place != nil {
		left = "You left off at " + finding.Changes(place.Settings, "") + ". "
	}
	if count := len(l.earlier.findings); count > 0 {
		found = "This problem has " + ui.Plural(count, "finding") + " from before. "
	}
	hint := " " + env.Hint(logAction, "carry on")
	return ui.Fitting(width, env.Heading(left+found)+hint, env.Heading("You have been here before. ")+hint, hint)
}

func (l *logbook) open(env *ui.Env, findings []finding.Finding) tea.Msg {
	if place := l.leftOff(); place != nil {
		findings = slices.Insert(findings, 0, *place)
	}
	if findings == nil {
		return ui.Say("Nothing has been tried on this problem yet. A change of settings gets the first finding.")
	}
	d := &logDialog{findings: findings}
	d.Title = "Findings on " + l.opened.Name + ", the best first"
	d.Pick = func(i int) tea.Msg { return ui.Close(d, returnMsg{findings[i]}) }
	for _, f := range findings {
		d.Items = append(d.Items, itemOf(env, f))
	}
	return ui.Open(d)
}

func itemOf(env *ui.Env, f finding.Finding) ui.Item {
	const labelWidth = 52
	when := f.Time.Local().Format("2 Jan 15:04")
	if f.Kind == finding.Place {
		detail := "You had " + finding.Changes(f.Settings, "") + "."
		if f.Pinned() != nil {
			detail += "\nPinned: " + finding.Changes(f.Baseline, "") + "."
		}
		return ui.Item{Label: "» carry on where you left off", Aside: when, Detail: detail}
	}
	style := styleOf(f.Outcome)
	standing := f.Outcome.Brief()
	switch {
	case f.Outcome != tune.NoDifference:
	case !f.Done:
		standing = "undecided"
	case len(f.Labels) > 2: // others may have lost
		standing = "no gain"
	}
	label := env.Paint(style.Role, fmt.Sprintf("%c %-13s", style.Marker, standing)) + " " + f.Subject
	if f.Kind == finding.Verdict && f.Pinned() != nil {
		label += env.Muted(" vs a pin")
	}
	if f.Kind == finding.Verdict && f.Families != "" {
		label += env.Muted(" on the family")
	}
	detail := []string{f.Subject + env.Muted(f.Remarks()), f.Result}
	if f.Also != "" {
		detail = append(detail, env.Muted(f.Also))
	}
	detail = append(detail, env.Muted(f.Scope()+" · "+when+" · "+f.ID))
	return ui.Item{Label: ui.Cut(label, labelWidth), Aside: f.Difference().Signed(), Detail: strings.Join(detail, "\n")}
}

// A logDialog is a picker whose letters are commands.
type logDialog struct {
	ui.Picker
	findings []finding.Finding
}

// Update implements ui.Model.
func (d *logDialog) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	press, ok := msg.(ui.KeyMsg)
	if !ok {
		return d.Picker.Update(env, msg)
	}
	f := d.findings[d.Chosen]
	switch action := env.Keys.Lookup(press.Press, keys.Global).Action; {
	case press.Action == ui.Cancel, action == logAction:
		return ui.Close(d), nil
	case f.Kind == finding.Place && (action == "save" || press.Action == ui.Reset):
		return ui.Say("This row is no finding, only where you left off."), nil
	case action == "save":
		return files.SaveAs("Export this finding to a folder", "finding-"+f.ID, f.Export), nil
	case press.Action == ui.Reset:
		question := "Delete this finding for good?\n\n" + f.Claim()
		return ui.Open(&ui.Confirm{Title: "Delete", Question: question, Yes: ui.Close(d, deleteMsg{f})}), nil
	case action == "quit":
		return ui.PassMsg{Press: press.Press}, nil
	}
	return d.Picker.Update(env, ui.KeyMsg{Action: press.Action})
}

// View implements ui.Dialog.
func (d *logDialog) View(env *ui.Env) ui.DialogView {
	view := d.Picker.View(env)
	view.Hints = []string{
		env.PairHint(ui.Up, ui.Down, "move"), env.Hint(ui.Accept, "go back to it"), env.Hint("save", "export"),
		env.Hint(ui.Reset, "delete"), env.Hint(ui.Cancel, "close"),
	}
	view.Note = env.Muted(fmt.Sprintf("%d of %d", d.Chosen+1, len(d.findings)))
	if env.Store.Dir == "" || env.Store.Err() != nil {
		view.Note += env.Warning("  not kept after you quit")
	}
	return view
}
