package tweak

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Apply makes some settings the user's. What can change during the run does, from the next circuit.
// The rest waits for a restart, which comes at once if the run has no circuit yet.
func Apply(env *ui.Env, settings search.Params) (tea.Msg, error) {
	run := env.Run
	changes := settings.ChangesFrom(run.Wanted())
	if err := settings.Validate(); err != nil || changes == nil {
		return nil, err
	}
	live := livePart(settings, run.Params())
	if run.Restarting() || live != settings && run.Branch().Len() == 0 {
		return ui.RestartMsg{Setup: With(env, settings)}, nil
	}
	if err := run.Check(live); err != nil {
		if live == settings {
			return nil, err
		}
		live = run.Params() // they make sense only together
	}
	return ui.Sequence{
		timeline.SetParamsMsg{Params: live}, timeline.StageMsg{Params: settings}, appliedMsg{changes},
	}, nil
}

// With is the setup that starts afresh with some settings.
func With(env *ui.Env, settings search.Params) timeline.Setup {
	setup := env.Run.Again()
	if env.Run.Wanted() != setup.Params {
		setup.Changes = nil // those made so far are in the parameters
	}
	setup.Params = settings
	return setup
}

// livePart is the settings without the changes that need a restart.
func livePart(settings, present search.Params) search.Params {
	for _, parameter := range search.Parameters() {
		if parameter.Restart {
			_ = settings.Set(parameter.Key, present.Get(parameter.Key)) // a value that it has had
		}
	}
	if settings.Measures() && !present.Measures() { // the run has no simulator
		settings.RuleProposer = present.RuleProposer
	}
	return settings
}

// Waiting lists the parameters whose new values wait for a restart.
func Waiting(env *ui.Env) (keys []string) {
	wanted, present := env.Run.Wanted(), env.Run.Params()
	if wanted == present {
		return nil
	}
	for _, change := range wanted.ChangesFrom(present) {
		keys = append(keys, change.Key)
	}
	return keys
}

// SayWaiting offers the restart that some values wait for. It is nil if none does.
func SayWaiting(env *ui.Env) tea.Msg {
	waiting := Waiting(env)
	switch len(waiting) {
	case 0:
		return nil
	case 1:
		return ui.Say("%s cannot change during a run.  %s", waiting[0], env.Hint("restart", "restart with it"))
	}
	return ui.Say("%d changes cannot act during a run.  %s", len(waiting), env.Hint("restart", "restart with them"))
}

// An appliedMsg follows changes, once the timeline shows them.
type appliedMsg struct{ changes []search.Change }

// explain says why the changes do nothing for now, if that is so.
func (a appliedMsg) explain(env *ui.Env) tea.Msg {
	first, waiting := a.changes[0], Waiting(env)
	_, idle := env.Run.Wanted().Idle(first.Key)
	switch {
	case idle && len(a.changes) == 1 && first.To != config.Defaults().Params.Get(first.Key):
		return offerToWake(env.Run.Wanted(), first.Key)
	case slices.ContainsFunc(a.changes, func(c search.Change) bool { return slices.Contains(waiting, c.Key) }):
		return SayWaiting(env)
	case env.Run.Stopped() != search.Running:
		return ui.Say("The run has finished, so nothing changes.  %s  %s",
			env.Hint("restart", "restart with it"), env.Hint("more", "more rounds"))
	}
	return nil
}

// WhyIdle says why the other settings leave a parameter without effect, or is empty if they do not.
func WhyIdle(settings search.Params, key string) string {
	switch wake, idle := settings.Idle(key); {
	case !idle:
		return ""
	case wake.Key == "mode":
		return fmt.Sprintf("The %s mode ignores %s.", settings.Mode, key)
	case wake.To == "":
		return fmt.Sprintf("Your %s leaves %s without effect.", wake.Key, key)
	default:
		return fmt.Sprintf("%s acts only while %s is %s.", key, wake.Key, wake.To)
	}
}

// A wakeMsg makes the change that lets an idle parameter act.
type wakeMsg search.Change

func offerToWake(settings search.Params, key string) tea.Msg {
	wake, _ := settings.Idle(key)
	question := fmt.Sprintf("Set %s to %s?", wake.Key, wake.Shown().To)
	if wake.Key == "mode" {
		question = fmt.Sprintf("Restart in the %s mode, which uses it?", search.Mode(wake.To).Label())
	}
	question = WhyIdle(settings, key) + " " + question
	return ui.Open(&ui.Confirm{Title: "This change does nothing yet", Question: question, Yes: wakeMsg(wake)})
}

func (w wakeMsg) apply(env *ui.Env) tea.Msg {
	settings := env.Run.Wanted()
	if err := settings.Set(w.Key, w.To); err != nil {
		return ui.Fail(err)
	}
	if w.Key == "mode" {
		return ui.RestartMsg{Setup: With(env, settings)}
	}
	applied, err := Apply(env, settings)
	return ui.Sequence{applied, ui.Fail(err)}
}
