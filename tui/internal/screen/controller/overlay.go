package controller

import (
	"math"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// thisStyle draws the branch on screen where it is set against another.
var thisStyle = chart.Style{Role: themes.Series1, Marker: '●'}

// overlayCharts have one quantity each, so that their two lines are the two branches.
type overlayCharts struct{ qualified, accepted, scale *ui.Pane }

func newOverlayCharts() overlayCharts {
	return overlayCharts{
		qualified: overlayChart("Qualified, f_QIP", "The smoothed share of circuits that qualify",
			shares, controllerTrack(func(c search.Controller) float64 { return c.Rate })),
		accepted: overlayChart("Trials accepted", "The share of the last 20 trials that were accepted",
			shares, ui.NewHistoryTrack(acceptanceRate)),
		scale: overlayChart("Deviation scale t", "The retained t, which sets how far a circuit strays from its seed",
			upToHighest, controllerTrack(func(c search.Controller) float64 { return c.Retained.Controls().T })),
	}
}

func shares(*ui.Env, *ui.Track) chart.Axis { return unitAxis }

// upToHighest ends at the next tenth, since t is small on a large problem.
func upToHighest(env *ui.Env, track *ui.Track) chart.Axis {
	if _, high := track.Range(env); high > 0 {
		return chart.Axis{Max: math.Ceil(10*high) / 10}
	}
	return unitAxis
}

func overlayChart(title, shows string, y func(*ui.Env, *ui.Track) chart.Axis, track *ui.Track) *ui.Pane {
	return &ui.Pane{
		Title: title,
		Shows: shows + ", in the branch on screen (●) and the overlaid one (○). ▾ marks a parameter change.",
		Draw: ui.Controlled(func(env *ui.Env, f ui.Frame) ui.Content {
			this, other := env.Run.Branch(), env.Run.Overlay()
			plot := ui.TimePlot(env, f, y(env, track))
			track.Draw(env, plot, thisStyle)
			ours := ui.Decimal(track.Now(env), 2)
			theirs := ui.Decimal(track.Series(env, other).At(env.Run.Cursor()-1), 2)
			legend := ui.Fitting(f.Width-2,
				env.Legend(thisStyle, this.Name+" "+ours)+"  "+env.Legend(ui.OverlayStyle, other.Name+" "+theirs),
				env.Legend(thisStyle, ours)+"  "+env.Legend(ui.OverlayStyle, theirs))
			return ui.Content{Body: env.Chart(plot), Time: plot, Note: legend}
		}),
	}
}
