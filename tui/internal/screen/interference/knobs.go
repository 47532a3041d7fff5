package interference

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A knob moves one setting of the sandbox, or the seed's rank if it has no setting.
type knob struct {
	name, symbol, meaning string
	setting               func(*settings) *float64
	low, high, step       float64
	fineBelow             float64 // under this its steps are a quarter as long
}

// control is the knob of one of the controller's controls, which run from 0 to 1.
func control(name, symbol, meaning string, of func(*search.Controls) *float64) knob {
	setting := func(s *settings) *float64 { return of(&s.controls) }
	return knob{name: name, symbol: symbol, meaning: meaning, setting: setting, high: 1, step: 0.02}
}

var (
	reachKnob = knob{
		name: "reach", symbol: "t", high: 1, step: 0.02,
		fineBelow: 0.1, // where a large problem's circuits lie
		meaning:   "How far the circuit strays from the one that always returns the seed.",
		setting:   func(s *settings) *float64 { return &s.controls.T },
	}
	shiftKnobs = []knob{
		control("shift 1", "u1", "Moves the first layer's angles on every qubit together.",
			func(c *search.Controls) *float64 { return &c.U[0] }),
		control("shift 2", "u2", "Moves the second layer's angles on every qubit together.",
			func(c *search.Controls) *float64 { return &c.U[1] }),
	}
	scatterKnob = control("scatter", "v", "How much the angles differ from qubit to qubit.",
		func(c *search.Controls) *float64 { return &c.V[0] })
	layerScatterKnobs = []knob{
		control("scatter 1", "v1", "How much the first layer's angles differ from qubit to qubit.",
			func(c *search.Controls) *float64 { return &c.V[0] }),
		control("scatter 2", "v2", "How much the second layer's angles differ from qubit to qubit.",
			func(c *search.Controls) *float64 { return &c.V[1] }),
	}
	splitKnob = control("split", "w", "The first layer's share of the cost phase; the second has the rest.",
		func(c *search.Controls) *float64 { return &c.W })

	// steeringKnobs are parameters, since no control but t acts on the steered circuit.
	steeringKnobs = []knob{
		{
			name: "direction", symbol: "Φ", low: -180, high: 180, step: 10,
			meaning: "In degrees. Negative favours downhill flips, and positive uphill ones.",
			setting: func(s *settings) *float64 { return (*float64)(&s.params.SteerPhase) },
		},
		{
			name: "steering", symbol: "γ₂", high: 1, step: 0.02,
			meaning: "How much a flip's cost matters. At 0 every bit flips alike.",
			setting: func(s *settings) *float64 { return &s.params.SteerGamma2 },
		},
		{
			name: "pairing", symbol: "γ₁", high: 2, step: 0.05,
			meaning: "How often coupled variables flip together.",
			setting: func(s *settings) *float64 { return &s.params.SteerGamma1 },
		},
	}

	seedKnob = knob{name: "seed's rank", meaning: "The state that the circuit is built around; rank 1 is the best."}
)

// knobsOf lists the settings that act on a record's circuit.
func knobsOf(r *search.Record) []knob {
	knobs := []knob{reachKnob}
	if _, idle := (search.Params{Mode: r.Proposer}).Idle("steer_phase"); !idle {
		return append(knobs, steeringKnobs...)
	}
	knobs = append(knobs, shiftKnobs...)
	if r.Params.TieV {
		return append(knobs, scatterKnob, splitKnob)
	}
	return append(append(knobs, layerScatterKnobs...), splitKnob)
}

func (s *screen) sandboxPane() *ui.Pane {
	return &ui.Pane{
		Title: "Sandbox",
		Shows: "The settings of the circuit on screen. Choose one with the up and down arrows, and move it with left " +
			"and right or type it after enter; * marks what you have moved. The circuit's random draws are held, so " +
			"the pattern changes only by that. The seed moves by octaves of rank, as far as the worst state, where " +
			"the states can be ranked. The run never hears of any of this; esc, or a step to another circuit, goes " +
			"back to it.",
		Healthy: "With no reach the seed has nearly everything. As the reach grows, peaks rise around it and then " +
			"dissolve into the haze. In the steered circuit, turning the direction moves the peaks from one side " +
			"of the seed to the other.",
		Draw: s.drawSandbox,
		Click: func(_ *ui.Env, f ui.Frame, _, y int) tea.Msg {
			return clickMsg{y / rowsPerKnob(f)}
		},
	}
}

// rowsPerKnob spaces the knobs out where there is room.
func rowsPerKnob(f ui.Frame) int {
	const roomy = 16
	if f.Height >= roomy {
		return 2
	}
	return 1
}

func (s *screen) drawSandbox(env *ui.Env, f ui.Frame) ui.Content {
	w, err := s.workbench(env)
	if err != nil {
		return env.Notice(f, strings.ToUpper(err.Error()[:1])+err.Error()[1:])
	}
	var lines []string
	for i, k := range w.knobs {
		lines = append(lines, w.drawKnob(env, k, i == w.chosen, f.Width))
	}
	body := strings.Join(lines, strings.Repeat("\n", rowsPerKnob(f)))
	body += "\n\n" + env.Muted(ui.Wrap(w.knobs[w.chosen].meaning, f.Width))
	key := func(action string) string { return env.Accent(env.Keys.Key("interference-" + action)) }
	content := ui.Content{Body: body, Note: ui.Join(f.Width-2, " ",
		key("up")+key("down")+env.Muted(" pick"), key("less")+key("more")+env.Muted(" move"),
		env.Hint("interference-type", "type"))}
	switch {
	case s.sandbox.held != nil:
		content.Value = env.Warning("on #" + ui.Count(s.sandbox.held.Circuit))
	case w.record.Proposer.Ours():
		content.Value = env.Muted(w.record.Proposer.Label())
	}
	return content
}

// reading is a knob's value as text and as a share of its range, and whether the user has moved it.
func (w workbench) reading(k knob) (text string, share float64, moved bool) {
	value, original := w.value(k), settingsOf(w.record)
	if k.setting != nil {
		decimals := 2
		switch {
		case k.step >= 1:
			decimals = 0
		case value < k.fineBelow:
			decimals = 3
		}
		return ui.Decimal(value, decimals), (value - k.low) / (k.high - k.low), value != *k.setting(&original)
	}
	share = w.octave(value) / float64(2*w.problem.N()-1)
	if w.settings.seedRank == 0 {
		return rankText(w.Seed.Rank), share, false
	}
	return ui.Count(w.settings.seedRank), share, true
}

func (w workbench) drawKnob(env *ui.Env, k knob, chosen bool, width int) string {
	const labelWidth = 15
	label := "  " + k.name
	if chosen {
		label = env.Accent("▸ " + k.name)
	}
	label = ui.Pad(label+" "+env.Muted(k.symbol), labelWidth)
	text, share, moved := w.reading(k)
	text = ui.PadLeft(text, max(ui.Width(text), 5))
	role := themes.Series1
	if moved {
		role, text = themes.Warning, env.Warning(text+"*")
	} else {
		text += " "
	}
	return label + chart.Meter(env.Styles, share, width-labelWidth-ui.Width(text), role) + text
}
