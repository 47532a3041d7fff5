package search

import (
	"fmt"
	"math"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const trailLength = 24

func newLandscape() *ui.Pane {
	return &ui.Pane{
		Title: "Pseudo-energy landscape", Short: "Landscape",
		Shows: "Each circuit is scored by two counts of its shots: how many returned the seed (n_seed, across) and how " +
			"many different states they hold (n_unique, up). The colour is that score, the pseudo-energy E, in units " +
			"of kT: the strongest is lowest. The empty corner holds counts that cannot occur together.\n\n" +
			"The frame is the qualifying window. The trail is the last circuits: ● accepted and × rejected by the " +
			"Metropolis rule. The latest is ◉ if accepted and ⊗ if not.\n\n" +
			"Under rule_energy the colour is your score, counted from its lowest, and blank where it fails. Under " +
			"rule_qualify the frame is your window, with all but the counts as in the circuit under the cursor.",
		Healthy: "The trail runs along the valley, and about four circuits in five fall inside the window. A trail at " +
			"the top left is too broad: the shots are nearly random. One at the bottom right is too narrow: " +
			"almost every shot returns the seed.",
		Draw: drawLandscape,
		Probe: func(env *ui.Env) (columns, rows int) {
			shots := env.Run.Params().Shots
			return shots + 1, shots + 1
		},
		Home: func(env *ui.Env) (x, y int) {
			params := env.Run.Params()
			if r := env.Run.Record(); r != nil {
				return r.Outcome.NSeed, r.Outcome.NUnique
			}
			return params.Shots * 2 / 5, params.Shots * 2 / 5
		},
	}
}

func drawLandscape(env *ui.Env, f ui.Frame) ui.Content {
	params := env.Run.Params()
	kT := params.KT
	if r := env.Run.Record(); params.AnnealKT && r != nil && r.Decision != nil {
		kT = r.Decision.Verdict.KT
	}
	plot := stage.Landscape(env.Run.Search(), env.Run.Record(), &params, kT, f)
	drawTrail(env, plot, params.Shots)
	content := ui.Content{Value: env.Field("kT", chart.Number(math.Round(kT*1000)/1000))}
	values := []string{content.Value, ""}
	if params.RuleEnergy != "" || params.RuleQualify != "" {
		values = []string{env.Warning("yours ") + content.Value, env.Warning("yours"), ""}
	}
	content.Value = ui.Fitting(f.Width-ui.Width(" ▸ Landscape   "), values...)
	scale := func(cells int) string {
		return chart.Scale(env.Styles, fmt.Sprint("E/kT ", stage.Hottest), "0", cells, themes.Heat)
	}
	content.Note = scale(max(min(f.Width-14, 24), 1))
	if f.Zoomed {
		plot.Mark(float64(f.X), float64(f.Y), '╋', themes.Selected)
		content.Note = ui.Join(f.Width-2, "   ", readLandscape(env, &params, kT, f.X, f.Y), scale(16))
	}
	content.Body = env.Chart(plot)
	return content
}

// drawTrail also scales circuits that had another number of shots to the present axes.
func drawTrail(env *ui.Env, plot *chart.Plot, shots int) {
	run := env.Run
	columns, rows := plot.Size()
	for circuit := max(run.Cursor()-min(trailLength, columns*rows/16), 1); circuit <= run.Cursor(); circuit++ {
		r := run.Branch().At(circuit)
		if r.Decision == nil {
			continue
		}
		style := trailStyle(r.Decision.Verdict.Accepted, circuit == run.Cursor())
		scale := float64(shots) / float64(r.Outcome.Shots)
		plot.Point(scale*float64(r.Outcome.NSeed), scale*float64(r.Outcome.NUnique), style)
	}
	if columns < 24 || rows < 8 {
		return
	}
	for row, entry := range []struct {
		style chart.Style
		label string
	}{{trailStyle(true, false), "accepted"}, {trailStyle(false, false), "rejected"}, {trailStyle(true, true), "latest  "}} {
		y := float64(shots) * (1 - (float64(row)+0.5)/float64(rows))
		plot.Text(float64(shots), y, string(entry.style.Marker)+" "+entry.label, entry.style.Role)
	}
}

func trailStyle(accepted, latest bool) chart.Style {
	switch {
	case latest && accepted:
		return chart.Style{Role: themes.Seed, Marker: '◉'}
	case latest:
		return chart.Style{Role: themes.Seed, Marker: '⊗'}
	case accepted:
		return chart.Style{Role: themes.Plain, Marker: '●'}
	}
	return chart.Style{Role: themes.Rejected, Marker: '×'}
}

func readLandscape(env *ui.Env, params *search.Params, kT float64, nSeed, nUnique int) string {
	outcome := search.Outcome{Shots: params.Shots, NSeed: nSeed, NUnique: nUnique}
	energy := params.PseudoEnergy(outcome).Total()
	qualifies := env.Run.Search().Qualifies(env.Run.Record(), params, outcome)
	verdict := env.Verdict(qualifies, "qualifies", "does not qualify")
	if nUnique < 1 || nSeed+nUnique > params.Shots+min(nSeed, 1) {
		verdict = env.Muted("cannot occur")
	}
	return env.Field("n_seed", ui.Count(nSeed)) + "  " + env.Field("n_unique", ui.Count(nUnique)) + "  " +
		env.Field("E", ui.Decimal(energy, 2)) + "  " + env.Field("E/kT", ui.Decimal(energy/kT, 2)) + "  " + verdict
}
