package controller

import (
	"math"
	"strings"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// traces are the screen's time charts.
type traces struct {
	latents, energy, rates, jitter *ui.Pane

	controls [len(latentNames)]pair
	latent   int // the one shown where there is room for one

	span  int  // circuits shown around the cursor
	whole bool // the whole run is shown instead
}

// latentNames are the six controls, in the order of controlsOf.
var latentNames = [...]string{"t", "u1", "u2", "v1", "v2", "w"}

func controlsOf(l search.Latents) [len(latentNames)]float64 {
	c := l.Controls()
	return [...]float64{c.T, c.U[0], c.U[1], c.V[0], c.V[1], c.W}
}

// A pair is a quantity of each trial, and of the chain after it.
type pair struct{ trial, retained *ui.Track }

var (
	trialStyle    = chart.Style{Role: themes.Plain}
	retainedStyle = chart.Style{Role: themes.Series1, Marker: '●'}
	unitAxis      = chart.Axis{Max: 1}
)

func newTraces() *traces {
	t := new(traces)
	t.energy, t.rates, t.jitter = t.energyPane(), t.ratesPane(), t.jitterPane()
	for i := range t.controls {
		t.controls[i] = pair{
			ui.NewDecisionTrack(func(d *search.Decision) float64 { return controlsOf(d.Trial)[i] }),
			controllerTrack(func(c search.Controller) float64 { return controlsOf(c.Retained)[i] }),
		}
	}
	t.latents = &ui.Pane{
		Title: "Latents",
		Shows: "Each trial's control (dots) against the retained one (marked ●): the deviation scale t, each layer's displacement u and " +
			"scatter v, and layer 1's share w of the phase. Zoom to see all six.",
		Healthy: "Trials scatter around a retained value that keeps moving. t stays low, near 0.3 on twenty variables, while the others roam.",
		Draw:    ui.Controlled(t.drawLatents),
	}
	return t
}

func (t *traces) nextLatent() { t.latent = (t.latent + 1) % len(t.controls) }

// controllerTrack follows the controller's state, which lasts through classical steps, from its first circuit on.
func controllerTrack(value func(search.Controller) float64) *ui.Track {
	return ui.NewTrack(func(r *search.Record) float64 {
		if r.After.Controller.AcceptedAt == 0 {
			return math.NaN()
		}
		return value(r.After.Controller)
	})
}

// stretch returns the circuits that the charts cover unless they show the whole run.
// It moves in strides, so that a step of the cursor seldom shifts the picture.
func (t *traces) stretch(env *ui.Env) (first, last int) {
	stride := t.span / 6
	known := env.Run.Branch().Len()
	if overlay := env.Run.Overlay(); overlay != nil {
		known = max(known, overlay.Len())
	}
	last = max(min(env.Run.Cursor()/stride+2, (known+stride-1)/stride)*stride, t.span)
	return last - t.span, last
}

func (t *traces) plot(env *ui.Env, f ui.Frame, y chart.Axis) *chart.Plot {
	if t.whole {
		return ui.TimePlot(env, f, y)
	}
	first, last := t.stretch(env)
	return ui.TimePlotOver(env, f, y, first, last)
}

// drawPair draws the trials up to the cursor behind the chain. Only the chain is overlaid, to keep the chart legible.
func (t *traces) drawPair(env *ui.Env, f ui.Frame, y chart.Axis, p pair) *chart.Plot {
	plot, trials := t.plot(env, f, y), p.trial.Series(env, env.Run.Branch())
	if t.whole {
		plot.Trace(trials, 0, env.Run.Cursor(), trialStyle)
	} else {
		for i, _ := t.stretch(env); i < env.Run.Cursor(); i++ {
			plot.Point(float64(i+1), trials.At(i), trialStyle)
		}
	}
	p.retained.Draw(env, plot, retainedStyle)
	return plot
}

func (p pair) legend(env *ui.Env, width int) string {
	return pairLegend(env, brief(p.trial.Now(env), 2, 6), brief(p.retained.Now(env), 2, 6), width)
}

func pairLegend(env *ui.Env, trial, retained string, width int) string {
	dot := env.Paint(trialStyle.Role, "· ")
	return ui.Fitting(width,
		dot+"trial "+trial+"  "+env.Legend(retainedStyle, "retained "+retained),
		dot+"trial "+trial+" "+env.Legend(retainedStyle, "retained "+retained),
		dot+trial+" "+env.Legend(retainedStyle, retained))
}

func (t *traces) drawLatents(env *ui.Env, f ui.Frame) ui.Content {
	if f.Width < 56 || f.Height < 15 {
		p := t.controls[t.latent]
		plot := t.drawPair(env, f, unitAxis, p)
		return ui.Content{
			Value: env.Heading(latentNames[t.latent]) + "  " + env.Hint("controller-latent", "next"),
			Body:  env.Chart(plot),
			Time:  plot,
			Note:  p.legend(env, f.Width-2),
		}
	}
	cell := ui.Frame{Width: (f.Width - 1) / 2, Height: f.Height/3 - 1}
	small := func(i int) string {
		heading := env.Heading(ui.Pad(latentNames[i], 4)) + t.controls[i].legend(env, cell.Width-4)
		return heading + "\n" + env.Chart(t.drawPair(env, cell, unitAxis, t.controls[i]))
	}
	var rows []string
	for _, row := range [][2]int{{0, 5}, {1, 2}, {3, 4}} { // t and w, the two u, the two v
		rows = append(rows, ui.Beside(small(row[0]), cell.Width+1, small(row[1])))
	}
	return ui.Content{Body: strings.Join(rows, "\n"), Time: t.plot(env, cell, unitAxis)}
}

// energyFloor is where the logarithmic axis draws the scores under it, down to a perfect 0.
const energyFloor = 0.1

func trialEnergy(r *search.Record) float64 {
	if r == nil || r.Decision == nil {
		return math.NaN()
	}
	return r.Decision.Energy.Total()
}

func retainedEnergy(r *search.Record) float64 {
	switch {
	case r == nil || r.After.Controller.AcceptedAt == 0:
		return math.NaN()
	case r.Decision == nil:
		return r.Params.PseudoEnergy(r.After.Controller.Accepted).Total()
	case r.Decision.Verdict.Accepted:
		return r.Decision.Energy.Total()
	}
	return r.Decision.Verdict.RetainedEnergy
}

func (t *traces) energyPane() *ui.Pane {
	drawn := pair{
		ui.NewTrack(func(r *search.Record) float64 { return max(trialEnergy(r), energyFloor) }),
		ui.NewTrack(func(r *search.Record) float64 { return max(retainedEnergy(r), energyFloor) }),
	}
	return &ui.Pane{
		Title: "Pseudo-energy",
		Shows: "Each trial's E_QIP (dots) against that of the last accepted trial (marked ●), on a logarithmic scale that draws " +
			"anything under 0.1 at 0.1.",
		Healthy: "The retained score moves often and stays within a few kT of zero. A long flat line at the foot is a stuck chain.",
		Draw: ui.Controlled(func(env *ui.Env, f ui.Frame) ui.Content {
			y := chart.Axis{Min: energyFloor, Max: 1000, Log: true}
			if _, high := drawn.trial.Range(env); high > y.Max {
				y.Max = high
			}
			r := env.Run.Record()
			legend := pairLegend(env, brief(trialEnergy(r), 1, 6), brief(retainedEnergy(r), 1, 6), f.Width-2)
			plot, hint := t.drawPair(env, f, y, drawn), env.Hint("controller-span", choose(t.whole, "near", "all"))
			return ui.Content{Value: hint, Body: env.Chart(plot), Time: plot, Note: legend}
		}),
	}
}

// acceptanceWindow is the number of steps over which the acceptance rate is counted.
const acceptanceWindow = 20

func acceptanceRate(records []*search.Record) float64 {
	var trials, accepted float64
	for _, r := range records[max(len(records)-acceptanceWindow, 0):] {
		if r.Decision != nil {
			trials++
			accepted += choose(r.Decision.Verdict.Accepted, 1.0, 0)
		}
	}
	return accepted / trials // NaN, a gap, if there were no trials
}

// A rateLine is a named track between 0 and 1.
type rateLine struct {
	name  string
	track *ui.Track
	style chart.Style
}

// drawRates draws two rates and a reference level.
func (t *traces) drawRates(first, second rateLine, label string, role themes.Role, level func(*search.Params) float64) func(*ui.Env, ui.Frame) ui.Content {
	return ui.Controlled(func(env *ui.Env, f ui.Frame) ui.Content {
		plot, p := t.plot(env, f, unitAxis), env.Run.Params()
		var legend []string
		for _, line := range []rateLine{first, second} {
			line.track.Draw(env, plot, line.style)
			legend = append(legend, env.Legend(line.style, line.name+" "+ui.Decimal(line.track.Now(env), 2)))
		}
		plot.HLine(level(&p), label, role)
		return ui.Content{Body: env.Chart(plot), Time: plot, Note: strings.Join(legend, " ")}
	})
}

func (t *traces) ratesPane() *ui.Pane {
	accepted := rateLine{"accept", ui.NewHistoryTrack(acceptanceRate), chart.Nth(1)}
	qualified := rateLine{"f_QIP", controllerTrack(func(c search.Controller) float64 { return c.Rate }), chart.Style{Role: themes.Qualified, Marker: '■'}}
	return &ui.Pane{
		Title:   "Acceptance and qualification",
		Short:   "Acceptance, f_QIP",
		Shows:   "The share of trials accepted in the last 20 circuits, and the qualification rate f_QIP with the alarm level under which t is corrected.",
		Healthy: "About half of the trials are accepted, and f_QIP dips under the alarm level only briefly.",
		Draw:    t.drawRates(accepted, qualified, "alarm", themes.Warning, field.AlarmLevel),
	}
}

func (t *traces) jitterPane() *ui.Pane {
	jittered := rateLine{"f_jit", controllerTrack(func(c search.Controller) float64 { return c.RateJit }), chart.Style{Role: themes.Warning, Marker: '◆'}}
	plain := rateLine{"f_0", controllerTrack(func(c search.Controller) float64 { return c.RatePlain }), chart.Nth(2)}
	return &ui.Pane{
		Title:   "Jitter success",
		Shows:   "The smoothed shares of jittered circuits (f_jit) and plain ones (f_0) that contract the frontier. Jitter is locked out while both are under the floor.",
		Healthy: "Both rise while the frontier improves, and sink under the floor as the search converges.",
		Draw:    t.drawRates(jittered, plain, "floor", themes.Reference, func(p *search.Params) float64 { return p.JitterFloor }),
	}
}
