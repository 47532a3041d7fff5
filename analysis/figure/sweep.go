package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// Sweep returns the figures after the paper's 1b, 1c–e, 2, 4 and 5, for all
// families together and, if there are several, for each. Figure 4 is of the top
// k, and is left out unless k is 1, 10 or 100. They are followed by ours: the
// pace of the searches, their gaps against size, and any scans.
func Sweep(r *sweep.Report, k int) []Figure {
	var families []string
	for _, s := range r.ByFamily.Summaries {
		families = append(families, s.Family)
	}
	if families = slices.Compact(families); len(families) == 1 {
		return slices.Concat(scopeFigures(r, r.BySize, "", families[0], k), gapFigures(r), scanFigures(r, k))
	}
	figures := scopeFigures(r, r.BySize, "", fmt.Sprintf("%d families", len(families)), k)
	for _, family := range families {
		part := sweep.Pooling{
			Summaries:   where(r.ByFamily.Summaries, func(s sweep.Summary) bool { return s.Family == family }),
			Differences: where(r.ByFamily.Differences, func(d sweep.Difference) bool { return d.Family == family }),
		}
		figures = append(figures, scopeFigures(r, part, folderOf(family), family, k)...)
	}
	return slices.Concat(figures, gapFigures(r), scanFigures(r, k))
}

// folderOf takes the name of a family or of a user's problem.
func folderOf(family string) string {
	return strings.NewReplacer(":", "+", "/", "+", `\`, "+", "..", "+").Replace(family) + "/"
}

func where[T any](list []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return !keep(x) })
}

func scopeFigures(r *sweep.Report, p sweep.Pooling, folder, scope string, k int) (figures []Figure) {
	searches := newView(r, where(p.Summaries, func(s sweep.Summary) bool { return s.SeedRank == 0 }))
	searches.differences = where(p.Differences, func(d sweep.Difference) bool { return d.SeedRank == 0 })
	held := newView(r, where(p.Summaries, func(s sweep.Summary) bool { return s.SeedRank > 0 }))
	add := func(name string, f Figure) {
		if len(f.rows) > 0 {
			f.Name, f.title = folder+name, f.title+": "+scope
			figures = append(figures, f)
		}
	}
	if searches.summaries != nil {
		add("figure1b-recovery", searches.recovery())
		add("figure1ce-rank-density", searches.density())
		add("figure2-detections", searches.detections())
		add(fmt.Sprintf("figure4-top%d", k), searches.benchmarks(k))
		add("figure5-dyadic", searches.dyadic())
		add("pace", searches.pace())
	}
	if held.summaries != nil {
		add("fixed-seed-rank-density", held.density())
		add("fixed-seed-dyadic", held.dyadic())
		add("fixed-seed-cdf", held.cdfs())
	}
	return figures
}

// A view is the summaries behind one set of figures.
type view struct {
	summaries   []sweep.Summary
	differences []sweep.Difference
	sizes       []int
	contenders  []string
	styles      map[string]style  // the same in every figure of a report
	labels      map[string]string // for each contender
	modes       map[string]search.Mode
}

func newView(r *sweep.Report, summaries []sweep.Summary) view {
	v := view{styles: contenderStyles(r.Contenders), labels: map[string]string{}, modes: map[string]search.Mode{}}
	for _, s := range summaries {
		v.summaries, v.sizes = append(v.summaries, s), append(v.sizes, s.N)
	}
	v.sizes = slices.Compact(v.sizes)
	for _, c := range r.Contenders {
		v.labels[c.Name], v.modes[c.Name] = ownLabel(c.Name, c), c.Params.Mode
		if slices.ContainsFunc(v.of(c.Name), func(s sweep.Summary) bool { return s.Approximate > 0 }) {
			mark := " (approximate)"
			if slices.ContainsFunc(v.of(c.Name), func(s sweep.Summary) bool { return s.Approximate < s.Runs }) {
				mark = " (partly approximate)"
			}
			v.labels[c.Name] = strings.Replace(v.labels[c.Name]+mark, ") (", ", ", 1)
		}
		if len(v.of(c.Name)) > 0 {
			v.contenders = append(v.contenders, c.Name)
		}
	}
	return v
}

// ownLabel marks the name of a contender whose mode or rules are not the paper's.
func ownLabel(name string, c sweep.Contender) string {
	switch {
	case c.Params.Ruled():
		return name + " (own rules)"
	case c.Params.Mode.Ours():
		return name + " (ours)"
	}
	return name
}

// contenderStyles gives the four main modes the same styles in every report.
// Others borrow those of absent modes only when the rest have run out.
func contenderStyles(contenders []sweep.Contender) map[string]style {
	familiar := []string{"quantum", "classical", "pairflip", "blind"}
	taken := func(i int) bool {
		return i%len(hues) < len(familiar) && slices.ContainsFunc(contenders, func(c sweep.Contender) bool { return c.Name == familiar[i%len(hues)] })
	}
	styles, next := map[string]style{}, len(familiar)
	for _, c := range contenders {
		i := slices.Index(familiar, c.Name)
		for ; i < 0; next++ {
			if !taken(next) {
				i = next
			}
		}
		styles[c.Name] = category(i)
	}
	return styles
}

func (v view) of(contender string) []sweep.Summary {
	return where(v.summaries, func(s sweep.Summary) bool { return s.Contender == contender })
}

func (v view) at(n int) []sweep.Summary {
	return where(v.summaries, func(s sweep.Summary) bool { return s.N == n })
}

func bestKnown(s sweep.Summary) bool { return s.Truth == analysis.BestKnown }

func sizeLabel(g sweep.Group) string {
	if g.Truth == analysis.BestKnown {
		return fmt.Sprintf("n = %d (best-known)", g.N)
	}
	return fmt.Sprintf("n = %d", g.N)
}

// note says what stands behind the points of a figure.
func note(summaries []sweep.Summary) string {
	byRuns := func(a, b sweep.Summary) int { return cmp.Compare(a.Runs, b.Runs) }
	fewest, most := slices.MinFunc(summaries, byRuns).Runs, slices.MaxFunc(summaries, byRuns).Runs
	text := fmt.Sprintf("Means of %d to %d runs, with standard errors.", fewest, most)
	if most == 1 {
		text = "Single runs, so no error bars."
	} else if fewest == most {
		text = fmt.Sprintf("Means of %d runs, with standard errors.", most)
	}
	inexact := where(summaries, bestKnown)
	if len(inexact) > 0 {
		smallest := slices.MinFunc(inexact, func(a, b sweep.Summary) int { return a.N - b.N })
		text += fmt.Sprintf(" From n = %d, scored against best-known lists.", smallest.N)
	}
	runs, approximate, unchecked, unreliable := 0, 0, 0, 0
	for _, s := range summaries {
		runs += s.Runs
		approximate += s.Approximate
		unchecked += s.Unchecked
		unreliable += s.Unreliable
	}
	if approximate > 0 {
		text += fmt.Sprintf(" Shots are approximate in %d of all %d runs.", approximate, runs)
	}
	if unchecked > 0 {
		text += fmt.Sprintf(" Circuits outside the cluster engine's checked range: %d.", unchecked)
	}
	if unreliable > 0 {
		text += fmt.Sprintf(" Runs that they make unreliable: %d.", unreliable)
	}
	return text
}

// curve places stats at x = 1, 2, 3… times step.
func curve(stats []sweep.Stat, step float64) []point { return points(series.Steps(stats, step)) }

// spaced marks about ten of count points, the last among them.
func spaced(count int) func(int) bool {
	return func(i int) bool { return (count-1-i)%(count/10+1) == 0 }
}

// spread picks at most count items, evenly from the first to the last.
func spread[T any](list []T, count int) (picked []T) {
	if len(list) <= count {
		return list
	}
	for i := range count {
		picked = append(picked, list[(i*(len(list)-1)+(count-1)/2)/(count-1)])
	}
	return picked
}

// shareY gives panels one y range, so that they can be compared by eye.
func shareY(panels []*panel) {
	var all []layer
	for _, p := range panels {
		all = append(all, p.layers...)
	}
	for _, p := range panels {
		p.y = p.y.fitted(all, point.yExtent)
	}
}
