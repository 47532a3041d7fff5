package tui

import (
	"fmt"
	"strings"
	"time"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A phrase is part of the header. The ones of least worth go first when it does not fit.
type phrase struct {
	text  string
	worth int
}

const essential = 100

// header is what is being searched, how far it has come and what it has found.
func (m *model) header(width int) string {
	groups := [3][]phrase{m.subject(), m.position(), m.result()}
	for least := 0; ; least++ {
		left := worthy(groups[0], least, m.env.Dot())
		middle, right := worthy(groups[1], least, "  "), worthy(groups[2], least, "  ")
		spare := width - ui.Width(left) - ui.Width(middle) - ui.Width(right)
		if spare >= 4 || least > 13 {
			// The middle keeps its place as the numbers beside it grow.
			gap := min(max(spare-2, 0), 4*min(len(left), 1))
			return ui.Spread(left+strings.Repeat(" ", gap)+middle, right, width)
		}
	}
}

func worthy(phrases []phrase, least int, separator string) string {
	var kept []string
	for _, p := range phrases {
		if p.text != "" && p.worth >= least {
			kept = append(kept, p.text)
		}
	}
	return strings.Join(kept, separator)
}

func (m *model) subject() []phrase {
	run := m.env.Run
	problem, params := run.Problem(), run.Params()
	name := ui.Cut(problem.Name, 24)
	if problem.Family == nil {
		name += fmt.Sprintf(" n=%d", problem.N())
	} else if problem.Family.Instance != 1 {
		name += fmt.Sprintf(" #%d", problem.Family.Instance)
	}
	mode, engine := themes.Classical, m.env.Muted(run.Engine().Label())
	if params.Measures() {
		mode = themes.Quantum
	}
	engineWorth := 8
	switch {
	case params.Approximate(run.Engine()) && run.Replaying():
		engine, engineWorth = m.env.Warning("replay (approximate)"), 13
	case params.Approximate(run.Engine()):
		engine, engineWorth = m.env.Warning(approximation(run)), 13
	case run.Replaying():
		engine = m.env.Warning("replay")
	case params.Measures() && run.Setup().Outside != nil:
		engine = m.env.Warning("outside sampler")
	}
	return []phrase{
		{m.env.Accent("qips"), 1}, {m.env.Heading(name), 12}, {m.env.Paint(mode, params.Mode.Label()), 7},
		{m.env.Warning(ownRules(run)), 13}, {engine, engineWorth},
		{m.env.Muted(fmt.Sprint("random seed ", run.Search().Seed())), 3},
	}
}

// ownRules labels a run that has had a rule or a policy, or is about to.
func ownRules(run *timeline.Timeline) string {
	if run.State().Ruled || run.Params().Ruled() {
		return "own rules"
	}
	return ""
}

// approximation names what makes the shots of an approximate run.
func approximation(run *timeline.Timeline) string {
	if run.Engine().Approximate() {
		return run.Engine().Label()
	}
	return "truncated (approximate)"
}

func (m *model) position() []phrase {
	run := m.env.Run
	perRound, budget := run.Params().SeedsPerRound, run.Budget()
	branch := ""
	if len(run.Branches()) > 1 {
		branch = run.Branch().Name
	}
	if run.Overlay() != nil {
		branch += " over ○ " + run.Overlay().Name
	}
	unchecked := ""
	if r := run.Record(); r != nil && r.Unchecked {
		unchecked = "! unchecked"
	}
	return []phrase{
		{m.env.Field("circuit", m.env.Heading(fmt.Sprintf("%d/%d", run.Cursor(), budget))), essential},
		{m.env.Warning(unchecked), 13},
		{m.env.Field("round", fmt.Sprintf("%d/%d", (run.Cursor()+perRound-1)/perRound, budget/perRound)), 2},
		{m.env.Warning(branch), 9},
		timeLeft(m.env, run),
		{m.alarmPhrase(), 5},
	}
}

// alarmPhrase counts the branch's alarms after the key that lists them. It is red while one stands.
func (m *model) alarmPhrase() string {
	log := m.env.Run.Branch().Alarms()
	if len(log.Alarms) == 0 {
		return ""
	}
	role := themes.Muted
	if log.Standing(m.env.Run.Cursor()) > 0 {
		role = themes.Rejected
	}
	return m.env.Paint(role, m.env.Keys.Key("alarms")+" "+ui.Plural(len(log.Alarms), "alarm"))
}

// timeLeft shows once the run takes longer than a glance, and keeps its place if it takes minutes at any speed.
func timeLeft(env *ui.Env, run *timeline.Timeline) phrase {
	const glance = 10 * time.Second
	left, flatOut := run.TimeLeft()
	switch {
	case flatOut > search.LongWork:
		return phrase{env.Warning("~" + ui.Roughly(left) + " left"), 11}
	case left > glance:
		return phrase{env.Muted("~" + ui.Roughly(left) + " left"), 5}
	}
	return phrase{}
}

func (m *model) result() []phrase {
	run := m.env.Run
	tally := run.Branch().Tally()
	best := tally.Totals(run.Cursor()).Best
	value := m.env.Heading(ui.Objective(best.Objective))
	if !run.Problem().Feasible(best.Bits) { // the value has penalties in it, so it never stands without this
		value += m.env.Paint(themes.Rejected, " infeasible")
	}
	phrases := []phrase{
		{m.env.Field("best", value), 10},
		{ui.CutSize(m.env, run.Problem(), best.Bits), 6},
		{ui.Standing(m.env, best, ui.Objective), 6},
	}
	if tally.Truth() != nil {
		top := tally.Top(10, run.Cursor())
		found := fmt.Sprintf("%d/%d", top.Found, top.K)
		phrases = append(phrases, phrase{m.env.Field(fmt.Sprint("top-", top.K), found), 0})
	}
	return phrases
}
