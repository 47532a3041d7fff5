package stage

import (
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A ruler is a value on a scale, with where it came from and the stretch that it is held against.
type ruler struct {
	label     string
	end       float64 // of the scale, which starts at 0
	low, high float64 // the stretch, if high > low
	from, at  float64 // from is NaN if there is none
	text      string
}

// rulers draws them one under another. stretch names what their stretches mean.
func rulers(title, shows, from, stretch string, all ...ruler) Picture {
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var labels, texts, ends int
		for _, r := range all {
			labels, texts = max(labels, ui.Width(r.label)), max(texts, ui.Width(r.text))
			ends = max(ends, len(chart.Number(r.end)))
		}
		length := min(max(f.Width-labels-texts-ends-8, 2), 64)
		var lines []string
		for _, r := range all {
			lines = append(lines, ui.Pad(r.label, labels)+env.Muted("  0 ")+r.draw(env, length)+" "+
				env.Muted(ui.Pad(chart.Number(r.end), ends))+"  "+r.text)
		}
		entries := []string{env.Accent("●") + " now", "", ""}
		if from != "" {
			entries[1] = "○ " + from
		}
		if stretch != "" {
			entries[2] = env.Paint(themes.Qualified, "━") + " " + stretch
		}
		return ui.Content{Body: ui.Centred(f, ui.Spaced(f, lines)), Note: f.Legend(entries...)}
	}}
}

func (r ruler) draw(env *ui.Env, length int) string {
	cell := func(value float64) int {
		return int(math.Round(min(max(value/max(r.end, 1e-9), 0), 1) * float64(length-1)))
	}
	cells := slices.Repeat([]string{env.Faint("·")}, length)
	for i := cell(r.low); r.high > r.low && i <= cell(r.high); i++ {
		cells[i] = env.Paint(themes.Qualified, "━")
	}
	if !math.IsNaN(r.from) {
		cells[cell(r.from)] = "○"
	}
	cells[cell(r.at)] = env.Accent("●")
	return strings.Join(cells, "")
}

func standing(label string, end, at float64, text string) ruler {
	return ruler{label: label, end: end, from: math.NaN(), at: at, text: text}
}

func moving(label string, end, from, to float64) ruler {
	return ruler{label: label, end: end, from: from, at: to, text: ui.Decimal(from, 3) + " → " + ui.Decimal(to, 3)}
}

func (r ruler) against(low, high float64) ruler { r.low, r.high = low, high; return r }

// drawn is a uniform draw against the chance that it must be under.
func drawn(draw, chance float64) ruler {
	relation := " ≥ "
	if draw < chance {
		relation = " < "
	}
	return standing("draw", 1, draw, ui.Decimal(draw, 3)+relation+ui.Decimal(chance, 3)).against(0, chance)
}

func controls(from, to search.Latents) []ruler {
	a, b := from.Controls(), to.Controls()
	return []ruler{
		moving("t", 1, a.T, b.T), moving("u1", 1, a.U[0], b.U[0]), moving("u2", 1, a.U[1], b.U[1]),
		moving("v1", 1, a.V[0], b.V[0]), moving("v2", 1, a.V[1], b.V[1]), moving("w", 1, a.W, b.W),
	}
}

const controlsMean = "t is the size of all the shaking. In each layer u shifts all qubits' angles alike, and v " +
	"scatters them. w is layer 1's share of the phase."

func (c *Circuit) progress() Picture {
	r := c.Record
	count := func(label string, at, end int) ruler {
		return standing(label, float64(end), float64(at), ui.Count(at))
	}
	return rulers("How far the run has come", "This step's place in its round, and in the whole budget.", "", "",
		count("in round", (r.Circuit-1)%r.Params.SeedsPerRound+1, r.Params.SeedsPerRound),
		count("in budget", r.Circuit, r.Params.Budget(c.search.Problem().N())))
}

func (c *Circuit) trial() Picture {
	return rulers("The trial's controls", controlsMean, "kept", "",
		controls(c.Record.Before.Controller.Retained, c.Record.Decision.Trial)...)
}

func (c *Circuit) jitter() Picture {
	const shows = "The two success rates, and the draw that chooses between them."
	before, j := c.Record.Before.Controller, c.Record.Decision.Jitter
	return rulers("The draw", shows, "", "jitter is used", drawn(j.Draw, j.Probability),
		standing("f_jit", 1, before.RateJit, ui.Decimal(before.RateJit, 3)),
		standing("f_0", 1, before.RatePlain, ui.Decimal(before.RatePlain, 3)))
}

func (c *Circuit) window() Picture {
	const shows = "The two counts against the window, and the rate against the level of its alarm."
	r, o := c.Record, c.Record.Outcome
	shots, w := float64(o.Shots), r.Params.Window(o.Shots)
	seed := standing("n_seed", shots, float64(o.NSeed), ui.Count(o.NSeed))
	unique := standing("n_unique", shots, float64(o.NUnique), ui.Count(o.NUnique))
	if r.Params.RuleQualify == "" {
		seed = seed.against(float64(w.SeedMin), shots)
		unique = unique.against(float64(w.UniqueMin), float64(w.UniqueMax))
	}
	rate := moving("f_qip", 1, r.Before.Controller.Rate, r.Decision.Next.Rate).against(r.Params.AlarmLevel(), 1)
	return rulers("The window", shows, "before", "qualifies, or no alarm", seed, unique, rate)
}

func (c *Circuit) verdict() Picture {
	v := c.Record.Decision.Verdict
	if !v.First && c.Record.Params.RuleAccept == "" {
		return Metropolis(v)
	}
	return rulers("The draw", "A uniform draw against the chance of keeping the trial.", "", "the trial is kept",
		drawn(v.Draw, v.Probability))
}

func (c *Circuit) stepSize() Picture {
	const shows = "The rate against its target, and what that does to the step size."
	r, next := c.Record, c.Record.Decision.Next
	rate := standing("f_qip", 1, next.Rate, ui.Decimal(next.Rate, 3))
	if r.Params.RuleStep == "" {
		rate = rate.against(r.Params.Target, 1)
	}
	size := moving("s", r.Params.SMax, r.Before.Controller.S, next.S)
	size.text = ui.Decimal(size.from, 4) + " → " + ui.Decimal(size.at, 4)
	return rulers("Step size S", shows, "before", "over the target: s grows", rate, size)
}

func (c *Circuit) corrections() Picture {
	return rulers("The kept controls", controlsMean, "before this circuit", "",
		controls(c.Record.Before.Controller.Retained, c.Record.Decision.Next.Retained)...)
}
