package tweak

import (
	"context"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	// usualValues is about how many a scan tries.
	usualValues = 7
	// costlyReplicate is the seconds for one run of every value from which a scan asks before it starts.
	costlyReplicate = 30.0
	scanLimit       = 10 * time.Minute
)

// A scanner is the dialog that draws a measure against one parameter.
type scanner struct {
	method *method
	key    string
	insist bool // the user has agreed to the cost
	chosen int

	asked question
	scanned
	job job.Job
}

// scanned is a curve so far, or why there is none.
type scanned struct {
	tune.Curve
	fitted  finding.Question
	seconds float64 // for one more replicate, estimated
	costly  bool
	err     error
}

func (s *scanner) open(env *ui.Env, parameter search.Parameter) tea.Msg {
	if why := WhyIdle(env.Run.Wanted(), parameter.Key); why != "" {
		return ui.Say("%s Its scan would be flat.", why)
	}
	s.key, s.insist, s.asked, s.scanned = parameter.Key, false, question{}, scanned{}
	return ui.Open(s)
}

// Update implements ui.Model.
func (s *scanner) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case ui.SyncMsg:
		return nil, s.follow(env)
	case ui.KeyMsg:
		return s.press(env, msg), nil
	case job.Report[scanned]:
		reports, next := msg.Take(&s.job)
		if len(reports) > 0 {
			s.take(reports[len(reports)-1])
		}
		return nil, next
	}
	return nil, nil
}

// follow starts again for another measure or problem. It keeps to the settings that it was opened on,
// since the run may go on behind it.
func (s *scanner) follow(env *ui.Env) tea.Cmd {
	q := question{s.method.question(env, finding.Scan), s.insist}
	if q.Key = s.key; s.asked.Problem != nil {
		q.Baseline, q.Settings = s.asked.Baseline, s.asked.Settings
	}
	if q == s.asked {
		return nil
	}
	s.job.Cancel()
	s.scanned = scanned{}
	if !ready(env, q.Question) {
		s.asked = question{}
		return nil
	}
	s.asked = q
	r := runner(env, &s.method.asked)
	return job.Stream(&s.job, func(ctx context.Context, send func(scanned)) {
		var now scanned
		if now.fitted, now.err = r.Fit(ctx, q.Question); now.err == nil {
			now.seconds, now.err = r.Seconds(ctx, now.fitted, q.Settings)
		}
		now.seconds *= usualValues / float64(r.Threads)
		now.costly = now.seconds > costlyReplicate && !q.patient
		if now.err == nil && !now.costly {
			now.err = r.Scan(ctx, now.fitted, scanLimit, func(curve tune.Curve) {
				now.Curve = curve
				send(now)
			})
		}
		send(now)
	})
}

func (s *scanner) take(report scanned) {
	first := s.Points == nil
	s.scanned = report
	if s.key == "rounds" { // 0 stands for n
		byBudget := func(a, b tune.Point) int { return a.Budget - b.Budget }
		s.Points = slices.SortedStableFunc(slices.Values(s.Points), byBudget)
	}
	if first {
		s.chosen = max(slices.IndexFunc(s.Points, func(p tune.Point) bool { return p.Current }), 0)
	}
}

func (s *scanner) press(env *ui.Env, press ui.KeyMsg) tea.Msg {
	switch press.Action {
	case ui.Less:
		s.chosen = ui.Move(s.chosen, ui.Up, len(s.Points), 0)
	case ui.More:
		s.chosen = ui.Move(s.chosen, ui.Down, len(s.Points), 0)
	case ui.Up, ui.Down, ui.First, ui.Last:
		s.chosen = ui.Move(s.chosen, press.Action, len(s.Points), 0)
	case ui.Accept:
		return s.accept(env, nil)
	case ui.Cancel:
		s.job.Cancel()
		return ui.Close(s)
	default:
		if env.Keys.Lookup(press.Press, keys.Global).Action == pinAction && s.Points != nil {
			return s.accept(env, ui.PinMsg{Params: new(env.Run.Wanted())})
		}
		return pass(env, press, measureAction, budgetAction, familyAction)
	}
	return nil
}

// accept adopts the chosen value, after any change of the pin.
func (s *scanner) accept(env *ui.Env, pin tea.Msg) tea.Msg {
	s.insist = s.insist || s.costly
	if s.Points == nil {
		return nil
	}
	s.job.Cancel()
	settings := env.Run.Wanted()
	_ = settings.Set(s.key, s.Points[s.chosen].Value) // the scan has set it before
	applied, err := Apply(env, settings)
	return ui.Close(s, pin, applied, ui.Fail(err))
}
