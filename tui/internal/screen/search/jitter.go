package search

import (
	"math"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// spectra names the weights of the paper's four kinds of disorder.
var spectra = [4]string{"w0", "w1", "w2", "wM"}

type jitter struct {
	weights         [len(spectra)]*ui.Track
	amplitude, used *ui.Track
}

func newJitter() *ui.Pane {
	j := jitter{used: ui.NewDecisionTrack(func(d *search.Decision) float64 {
		if d.Jitter.Used {
			return 1
		}
		return math.NaN()
	})}
	j.amplitude = ui.NewDecisionTrack(func(d *search.Decision) float64 { return d.Jitter.Amplitude })
	for i := range j.weights {
		j.weights[i] = ui.NewDecisionTrack(func(d *search.Decision) float64 { return d.Jitter.Weights[i] })
	}
	return &ui.Pane{
		Title: "Jitter weights", Short: "Jitter",
		Shows: "A jittered circuit runs on slightly wrong couplings, which moves its interference peaks. The error " +
			"is a mix of four fixed disorder spectra (0, 1, 2 and M) with these signed weights, a lane each, times " +
			"the amplitude A. The title says whether the circuit on screen was jittered, and the last lane which others were. " +
			"Where there is room, A has a lane too.",
		Healthy: "The weights wander around zero. Jitter is on for some circuits while the frontier is improving. " +
			"Once neither kind of circuit improves it, jitter is locked out, which is usual late in a run.",
		Draw: ui.Controlled(j.draw),
	}
}

func (j jitter) draw(env *ui.Env, f ui.Frame) ui.Content {
	reach := 0.1
	for _, track := range j.weights {
		if low, high := track.Range(env); !math.IsNaN(low) {
			reach = max(reach, math.Ceil(10*max(-low, high))/10)
		}
	}
	plot := ui.TimePlot(env, f, chart.Axis{Lanes: len("wM +0.00|")})
	_, rows := plot.Size()
	laneRows := max((rows-1)/len(spectra), 1)
	var values []string
	for i, track := range j.weights {
		role, now := chart.Nth(i).Role, track.Now(env)
		lane := plot.Lane(i*laneRows, laneRows, chart.Axis{Min: -reach, Max: reach}, spectra[i]+" "+ui.Signed(now, 2), role)
		track.Draw(env, lane, chart.Style{Role: role})
		if laneRows > 2 {
			lane.HLine(0, "", themes.Faint)
		}
		values = append(values, env.Field(spectra[i], ui.Signed(now, 4)))
	}
	if top := len(spectra) * laneRows; top < rows-1 {
		_, high := j.amplitude.Range(env)
		lane := plot.Lane(top, rows-1-top, chart.Axis{Max: high}, "A  "+ui.Decimal(j.amplitude.Now(env), 3), themes.Muted)
		j.amplitude.Draw(env, lane, chart.Style{Role: themes.Muted})
	}
	j.used.Draw(env, plot.Lane(rows-1+max(len(spectra)+1-rows, 0), 1, chart.Axis{Max: 3}, "jittered", themes.Warning), chart.Style{Role: themes.Warning})
	span := chart.Number(-reach) + " to " + chart.Number(reach)
	note := env.Muted(ui.Fitting(f.Width-2, "each weight's scale: "+span, "w scale "+span))
	return ui.Content{Value: jitterState(env, env.Run.Record(), f.Width), Body: env.Chart(plot),
		Time: plot, Note: readOff(env, f, strings.Join(values, "  "), note)}
}

func jitterState(env *ui.Env, r *search.Record, width int) string {
	if r == nil || r.Decision == nil {
		return ""
	}
	jitter, state := r.Decision.Jitter, env.Muted("off")
	switch {
	case jitter.Used:
		state = env.Warning("on")
	case jitter.LockedOut && width >= roomyTitle:
		state = env.Muted("locked")
	}
	amplitude := ui.Decimal(jitter.Amplitude, 2)
	if jitter.Amplitude < 0.01 {
		amplitude = ui.Decimal(jitter.Amplitude, 3)
	}
	return ui.Fitting(width-ui.Width(" Jitter   "), env.Field("A", amplitude)+" "+state, state)
}
