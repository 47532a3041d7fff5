package picture

import (
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var modeStyles = map[search.Mode]chart.Style{
	search.Quantum:         peakStyle,
	search.Classical:       {Role: themes.Classical, Marker: '▲'},
	search.Blind:           {Role: themes.Reference, Marker: '×'},
	search.PairFlip:        {Role: themes.Series3, Marker: '■'},
	search.Steered:         {Role: themes.Series4, Marker: '◆'},
	search.SteeredPairFlip: {Role: themes.Series3, Marker: '■'},
	search.Kicks:           {Role: themes.Series3, Marker: '▼'},
	search.Annealing:       {Role: themes.Series2, Marker: '▼'},
}

const (
	raceTitle = "Best states found, of 100"
	raceShows = "A race run for this page, on test problems of 16 bits from the paper's six families: the mean over " +
		"them. So few problems are noisy; docs/reproduction.md has larger studies."
)

func racePlot(f ui.Frame, r *lab.Results, y chart.Axis) *chart.Plot {
	return chart.New(f.Width, f.Height, chart.Axis{Max: float64(len(r.Found)), Whole: true, Label: "circuits"}, y)
}

func problems(env *ui.Env, f ui.Frame, r *lab.Results) string {
	if f.Width < 60 {
		return ""
	}
	return env.Muted(fmt.Sprintf("mean of %d problems of %d bits", len(r.Finals), lab.RaceBits))
}

func race(results []*lab.Results) Picture {
	return Picture{raceTitle, raceShows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := racePlot(f, results[0], chart.Axis{Max: 100})
		var entries []string
		for _, r := range results {
			line(plot, 1, r.Found, modeStyles[r.Mode])
			entries = append(entries, env.Legend(modeStyles[r.Mode], course.Name(r.Mode)))
		}
		return ui.Content{Value: problems(env, f, results[0]), Body: env.Chart(plot), Note: f.Legend(entries...)}
	}}
}

func duel(d course.Duel, name string) Picture {
	return Picture{raceTitle, raceShows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot, changed := racePlot(f, d.Paper, chart.Axis{Max: 100}), modeStyles[search.Steered]
		line(plot, 1, d.Paper.Found, peakStyle)
		line(plot, 1, d.Changed.Found, changed)
		return ui.Content{Value: problems(env, f, d.Paper), Body: env.Chart(plot),
			Note: f.Legend(env.Legend(peakStyle, "the paper's"), env.Legend(changed, name))}
	}}
}

func removals(d course.Duel) Picture {
	const shows = "In order, these set shuffle=true, cost_phase=false, fixed_seed=true, fixed_deviations=true and " +
		"jitter=false."
	return Picture{"Take away", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var names []string
		for _, removal := range course.Removals {
			names = append(names, removal.Name)
		}
		return ui.Content{Body: ui.Centred(f, ui.Spaced(f, Menu(env, names, slices.Index(names, d.Name))))}
	}}
}

func hitRates(h course.Hits, onlyNew bool) Picture {
	title, rates := "Hit rate", func(r *lab.Results) []float64 { return r.HitRate }
	if onlyNew {
		title, rates = "New hit rate", func(r *lab.Results) []float64 { return r.NewRate }
	}
	const shows = "The share of all proposals so far that were among the ten best states." + raceShows
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := racePlot(f, h.Quantum, chart.Axis{Max: 1.1 * slices.Max(h.Quantum.HitRate), Format: chart.Percent})
		var entries []string
		for _, r := range []*lab.Results{h.Quantum, h.Classical} {
			line(plot, 1, rates(r), modeStyles[r.Mode])
			entries = append(entries, env.Legend(modeStyles[r.Mode], course.Name(r.Mode)))
		}
		return ui.Content{Value: problems(env, f, h.Quantum), Body: env.Chart(plot), Note: f.Legend(entries...)}
	}}
}

func hitShares(h course.Hits) Picture {
	const shows = "The hit rate and the new hit rate at the end." + raceShows
	return Picture{"Shots in the top 10", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var gauges []gauge
		for _, r := range []*lab.Results{h.Quantum, h.Classical} {
			share := func(label string, rate float64) gauge {
				return gauge{course.Name(r.Mode) + env.Muted(label), rate / h.Quantum.Hits(), ui.Chance(rate),
					modeStyles[r.Mode].Role}
			}
			gauges = append(gauges, share(", all", r.Hits()), share(", new", r.NewHits()))
		}
		return ui.Content{Body: ui.Centred(f, ui.Spaced(f, gaugeLines(env, f.Width, gauges)))}
	}}
}

func lead(l lab.Lead, title string) Picture {
	const shows = "On each test problem, how many more of the 100 best states it found than its rival. " +
		"Below them is the mean, with its 95% interval."
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		// Round ends give even a narrow chart a number besides 0.
		reach := 25 * math.Ceil(max(-slices.Min(l.Each), slices.Max(l.Each), -l.Low, l.High, 1)/25) * 1.1
		x := chart.Axis{Min: -reach, Max: reach, Label: "states"}
		plot := chart.New(f.Width, f.Height, x, chart.Axis{Min: -0.5, Max: 1, Hidden: true})
		each := chart.Style{Role: themes.Muted, Marker: '•'}
		for i, difference := range l.Each {
			plot.Point(difference, (float64(i)+0.5)/float64(len(l.Each)), each)
		}
		const row = -0.3
		plot.Segment(l.Low, row, l.High, row, peakStyle.Role)
		plot.Mark(l.Low, row, '[', peakStyle.Role)
		plot.Mark(l.High, row, ']', peakStyle.Role)
		plot.Point(l.Mean, row, peakStyle)
		plot.VLine(0, "", themes.Reference)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(env.Legend(each, "a problem"), env.Paint(peakStyle.Role, "[●]")+" mean, 95%")}
	}}
}
