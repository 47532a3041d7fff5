package search

import (
	"fmt"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// NewDetections returns the pane of the top-100 detections.
func NewDetections() *ui.Pane {
	near := new(nearness)
	return &ui.Pane{
		Title: "Top-100 detections", Short: "Top-100",
		Shows: "A bar for each of the 100 best states, best on the left: how often the search has proposed it, on a " +
			"logarithmic scale. A ▾ marks those that the circuit on screen hit, and a × those never seen. The list " +
			"comes from enumeration, which the search never sees. Where the problem is too large for that, it " +
			"is the best known to a classical search, and says so.\n\n" +
			"The hit rate is the share of proposals that land among them, as the paper counts it; the new hit rate " +
			"leaves out a circuit's returns to its own seed. The area is the share found, averaged over the " +
			"proposals so far, so finding them sooner raises it. After a restart, ○ is what the run before had " +
			"found by the same circuit.\n\n" +
			"Until one of them has been found, the pane shows how far above the best state each circuit's best " +
			"proposal other than its seed lies, and how many flips part the best so far from the nearest of the hundred.",
		Healthy: "The crosses disappear, the left ones first. A quantum search returns to the best states hundreds " +
			"of times; a classical one finds as many of them but revisits them less.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			if nothingFound(env) {
				return near.draw(env, f)
			}
			return drawDetections(env, f)
		},
		Probe: func(env *ui.Env) (columns, rows int) {
			if truth, _ := env.Run.Truth(); truth != nil && !nothingFound(env) {
				return truth.Len(), 1
			}
			return 1, 1
		},
	}
}

func drawDetections(env *ui.Env, f ui.Frame) ui.Content {
	truth, err := env.Run.Truth()
	switch {
	case err != nil:
		return env.Notice(f, "No ground truth: "+err.Error())
	case truth == nil && analysis.Enumerable(env.Run.Problem().N()-env.Run.Problem().SlackBits()):
		return env.Notice(f, "Enumerating the true top 100…")
	case truth == nil:
		return env.Notice(f, "Too large to enumerate. Searching for the best known states…")
	}
	detections := env.Run.Branch().Tally().Bars(env.Run.Cursor())
	bars := make([]chart.Bar, len(detections))
	most, found := 10.0, 0
	for i, detection := range detections {
		bars[i] = barOf(detection, f.Zoomed && i == f.X)
		found += min(detection.Count, 1)
		for most < bars[i].Value {
			most *= 10
		}
	}
	draw := func(width int) *chart.Plot {
		return chart.New(width, f.Height, chart.Axis{Min: 0.5, Max: float64(len(bars)) + 0.5, Whole: true},
			chart.Axis{Min: 0.5, Max: most, Log: true})
	}
	// Bars of equal width leave some columns over, which hold the measures if they are enough.
	plot := draw(f.Width)
	columns, _ := plot.Size()
	spare := columns % len(bars)
	switch {
	case 2*columns < len(bars):
		spare = 0
	case columns < 2*len(bars): // they stand on half columns
		spare = 2 * columns % len(bars) / 2
	}
	spare = min(spare, widestAside)
	plot = draw(f.Width - spare)
	plot.Bars(bars)
	table, hasRates := measureTable(env, spare, f.Height)
	count := env.Heading(fmt.Sprintf("%d/%d", found, len(bars)))
	narrow, known := f.Width < roomyTitle, truth.Basis() == analysis.BestKnown
	note := env.Muted("hits by rank")
	switch {
	case narrow && known:
		note = env.Warning("best known")
	case known:
		count += env.Muted(" found") + env.Warning("  of the best known")
	case !narrow:
		count += env.Muted(" found")
	}
	values := append([]string{count, ghostFound(env)}, headline(env, truth, !hasRates)...)
	content := ui.Content{
		Value: ui.Join(max(f.Width-ui.Width(" ▸ Top-100   "), ui.Width("100/100")), "  ", values...),
		Body:  ui.Beside(env.Chart(plot), f.Width-spare, table),
		Note: f.Legend(note,
			env.Legend(chart.Style{Role: themes.Seed, Marker: '▾'}, "this circuit"),
			env.Legend(chart.Style{Role: themes.Rejected, Marker: '×'}, "missed"), ghostKey(env)),
	}
	if f.Zoomed {
		content.Note = readDetection(env, detections[f.X], f.X+1, f.Width-2)
	}
	return content
}

func barOf(detection analysis.Bar, chosen bool) chart.Bar {
	bar := chart.Bar{Value: float64(detection.Count), Role: themes.Series1, Apart: true}
	switch {
	case chosen:
		bar.Role, bar.Cap = themes.Heading, '◆'
	case detection.Added > 0:
		bar.Role, bar.Cap = themes.Seed, '▾'
	case detection.Count == 0:
		bar.Role, bar.Cap = themes.Rejected, '×'
	}
	return bar
}

func readDetection(env *ui.Env, detection analysis.Bar, rank, width int) string {
	hits := env.Paint(themes.Rejected, "missed")
	if detection.Count > 0 {
		hits = fmt.Sprintf("%s, first by circuit %d", ui.Plural(detection.Count, "hit"), detection.First)
	}
	return ui.Join(width, "  ", env.Field("rank", ui.Count(rank)),
		env.Field("objective", ui.Objective(detection.Objective)), hits,
		env.Paint(themes.Seed, env.Run.Problem().WithoutSlack(detection.Bits).String()))
}
