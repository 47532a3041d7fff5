package search

import (
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// readOff is the note of a time chart: its legend, after the circuit under the cursor and its values if zoomed.
func readOff(env *ui.Env, f ui.Frame, values string, legend ...string) string {
	if f.Zoomed {
		legend = append([]string{env.Field("circuit", ui.Count(env.Run.Cursor())), values}, legend...)
	}
	return f.Legend(legend...)
}

func reference(env *ui.Env, name string, value float64) string {
	return env.Muted(name + " " + chart.Number(value))
}

// NewRate returns the pane of the qualification rate.
func NewRate() *ui.Pane {
	rate := ui.NewDecisionTrack(func(d *search.Decision) float64 { return d.Next.Rate })
	before := controllerGhost(func(c *search.Controller) float64 { return c.Rate })
	return &ui.Pane{
		Title: "Qualification rate", Short: "Qualified",
		Shows: "f_QIP, the smoothed share of circuits that land in the qualifying window, against its target. Below " +
			"the alarm level the controller stops waiting for the Metropolis chain and corrects t directly. " +
			"A ▾ marks a parameter change.",
		Healthy: "It wanders around the target and seldom touches the alarm level. If it stays low, the landscape " +
			"shows whether the circuits are too broad or too narrow.",
		Draw: ui.Controlled(func(env *ui.Env, f ui.Frame) ui.Content {
			params, now := env.Run.Params(), env.Run.State().Controller.Rate
			alarm := field.AlarmLevel(&params)
			low, _ := rate.Range(env)
			y := chart.Fit(append(before.extremes(env), low, max(alarm-0.1, 0), 1)...)
			plot := ui.TimePlot(env, f, y)
			ghost := before.draw(env, plot)
			rate.Draw(env, plot, chart.Style{Role: themes.Qualified})
			plot.HLine(params.Target, "target", themes.Reference)
			plot.HLine(alarm, "alarm", themes.Warning)
			value := env.Paint(themes.Qualified, ui.Decimal(now, 2))
			if now < alarm {
				value = env.Paint(themes.Rejected, ui.Decimal(now, 2)+" low")
			}
			return ui.Content{Value: value, Body: env.Chart(plot), Time: plot,
				Note: readOff(env, f, env.Field("f_QIP", ui.Decimal(now, 4)),
					ghost, reference(env, "target", params.Target), reference(env, "alarm", alarm))}
		}),
	}
}

// NewStepSize returns the pane of the step size.
func NewStepSize() *ui.Pane {
	size := ui.NewDecisionTrack(func(d *search.Decision) float64 { return d.Next.S })
	before := controllerGhost(func(c *search.Controller) float64 { return c.S })
	return &ui.Pane{
		Title: "Step size S", Short: "Step S",
		Shows: "S scales every trial move of the six latent angles. It grows while more circuits qualify than the " +
			"target asks, shrinks while fewer do, and is held between two clamps.",
		Healthy: "It drifts between the clamps. Pinned at the lower one, the target is out of reach and the chain " +
			"hardly moves; pinned at the upper one, the target is too easy.",
		Draw: ui.Controlled(func(env *ui.Env, f ui.Frame) ui.Content {
			params, now := env.Run.Params(), env.Run.State().Controller.S
			_, high := size.Range(env)
			plot := ui.TimePlot(env, f, chart.Fit(append(before.extremes(env), 0, high, params.SMax)...))
			ghost := before.draw(env, plot)
			size.Draw(env, plot, chart.Style{Role: themes.Quantum})
			plot.HLine(params.SMax, "max", themes.Reference)
			plot.HLine(params.SMin, "min", themes.Reference)
			value := env.Paint(themes.Quantum, ui.Decimal(now, 2))
			if now <= params.SMin || now >= params.SMax {
				value += env.Warning(" clamped")
			}
			return ui.Content{Value: value, Body: env.Chart(plot), Time: plot,
				Note: readOff(env, f, env.Field("S", ui.Decimal(now, 4)),
					ghost, reference(env, "min", params.SMin), reference(env, "max", params.SMax))}
		}),
	}
}
