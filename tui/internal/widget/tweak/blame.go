package tweak

import (
	"context"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

type blameMsg struct{}

// A blaming is the shares of a question so far.
type blaming struct {
	tune.Shares
	fitted  finding.Question
	seconds float64 // for them all, estimated
	err     error
}

// A blamer is the dialog that finds which of the user's changes are responsible. Closing it stops the runs,
// which the store keeps.
type blamer struct {
	method *method
	asked  finding.Question
	blaming
	job job.Job
}

func (b *blamer) open(env *ui.Env) (tea.Msg, tea.Cmd) {
	q := b.method.question(env, finding.Verdict)
	switch {
	case hidden(env):
		return ui.Say("That would give away this scenario's answer.  %s", env.Hint("answer", "show it")), nil
	case q.Settings == q.Baseline:
		return ui.Say("No setting differs from %s, so there is none to blame.", baselineName(env)), nil
	case q == b.asked && b.Done:
		return ui.Open(b), nil
	}
	b.asked, b.blaming = q, blaming{}
	r := runner(env, &b.method.asked)
	return ui.Open(b), job.Stream(&b.job, func(ctx context.Context, send func(blaming)) {
		var now blaming
		if now.fitted, now.err = r.Fit(ctx, q); now.err == nil {
			now.seconds, now.err = r.BlameSeconds(ctx, now.fitted, tune.UsualReplicates)
			now.seconds /= float64(r.Threads)
		}
		if send(now); now.err == nil {
			watch := func(s tune.Shares) { now.Shares = s; send(now) }
			now.Shares, now.err = r.Blame(ctx, now.fitted, tune.Verdict{}, watch)
			send(now)
		}
	})
}

// Update implements ui.Model.
func (b *blamer) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case job.Report[blaming]:
		states, next := msg.Take(&b.job)
		if len(states) == 0 {
			return nil, next
		}
		// Against a pin, the runs say nothing of what the two sides share.
		if b.blaming = states[len(states)-1]; b.Done && b.asked.Pinned() == nil {
			return ui.Blame{Problem: b.asked.Problem, Settings: b.asked.Settings, Culprits: b.Culprits()}, next
		}
		return nil, next
	case ui.KeyMsg:
		switch {
		case msg.Action == ui.Cancel:
			b.job.Cancel()
			return ui.Close(b), nil
		case msg.Action == ui.Accept && b.Done:
			b.job.Cancel()
			applied, err := Apply(env, b.Mended(b.asked.Settings))
			return ui.Close(b, applied, ui.Fail(err)), nil
		}
		return pass(env, msg), nil
	}
	return nil, nil
}

// View implements ui.Dialog.
func (b *blamer) View(env *ui.Env) ui.DialogView {
	width := min(env.DialogWidth, 84)
	view := ui.DialogView{Title: "Blame, against " + baselineName(env), Hints: []string{env.Hint(ui.Cancel, "stop")}}
	lead := "Putting the changes back…"
	switch done := float64(b.Difference.Runs) / tune.UsualReplicates; {
	case b.err != nil:
		view.Body = ui.Wrap(env.Problem(b.err), width)
		return view
	case b.Done:
		lead, view.Hints = env.Heading(finding.Accusation(b.Shares)), []string{env.Hint(ui.Cancel, "close")}
		if b.Culprits() != nil {
			view.Hints = slices.Insert(view.Hints, 0, env.Hint(ui.Accept, "put back those marked !"))
		}
	case b.seconds > 0:
		lead += " " + chart.Meter(env.Styles, done, 16, themes.Series1)
		lead += env.Muted(" " + about(b.seconds*(1-done)) + " left")
	}
	above, below := strings.Split(ui.Wrap(lead, width), "\n"), []string(nil)
	if b.Changes != nil {
		legend := finding.ShareLegend(b.Shares) + " They run on the built-in simulator: " + scope(b.fitted) + "."
		below = strings.Split("\n"+ui.Wrap(env.Muted(legend), width), "\n")
		above = append(append(above, ""), b.table(env, width, env.DialogHeight-len(above)-len(below)-1)...)
	}
	above[0] = ui.Pad(above[0], width)
	view.Body = strings.Join(append(above, below...), "\n")
	return view
}

// table keeps the largest shares where there is no room for all.
func (b *blamer) table(env *ui.Env, width, height int) []string {
	const figures = 50
	rows := b.fitted.ShareTable(b.Shares)
	if room := max(height, 4); len(rows) > room {
		more := []string{env.Muted("  and " + ui.Count(len(rows)-room+1) + " more"), "", "", ""}
		rows = append(rows[:room-2], more, rows[len(rows)-1])
	}
	for _, row := range rows {
		row[0] = ui.Cut(row[0], max(width-figures, 12))
	}
	lines := ui.Table("lrrr", rows)
	for i, line := range lines {
		if strings.HasPrefix(line, "!") {
			lines[i] = env.Paint(themes.Rejected, line)
		}
	}
	lines[0] = env.Muted(lines[0])
	return lines
}
