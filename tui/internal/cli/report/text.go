// Package report lays a sweep's results out as tables for people and as tidy CSV.
package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize/english"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
)

type printer struct {
	*sweep.Report
	w      io.Writer
	titles map[string]string
}

// Print writes the tables, with the hit rate and multiplicity of the top k.
func Print(w io.Writer, r *sweep.Report, k int) error {
	buffered := bufio.NewWriter(w)
	p := printer{r, buffered, map[string]string{}}
	for _, m := range sweep.Measures() {
		p.titles[m.Key] = m.Title
	}
	top := fmt.Sprintf("top%d_", k)
	main := []string{"top1_coverage", "top10_coverage", "top100_coverage",
		top + "hit_rate", top + "new_hit_rate", top + "multiplicity", "distinct"}
	pace := []string{"proposals_to_optimum", "top10_area", "top100_area", "relative_gap", "mean_gap"}

	families, all := p.families(), r.BySize.Summaries
	p.heading(families)
	p.means("Search", all, main)
	p.differences("Paired differences", r.BySize.Differences, main)
	p.means("Pace; a run that never reached the optimum counts its whole budget", all, pace)
	p.differences("Paired differences in pace", r.BySize.Differences, pace)
	p.toOptimum()
	p.scans([]string{"top100_coverage", "top100_area", "proposals_to_optimum", "mean_gap", top + "new_hit_rate"})
	p.means("Exploration", all, []string{"proposals", "space_coverage", "excess_energy", "best_gap"})
	p.means("Controller, over the circuits that it judged", all, []string{"qualified", "s", "t", "n_seed", "n_unique", "accepted", "jittered"})
	p.dyadic("Dyadic step-down probability, from seeds near rank 2^k", func(l sweep.Landmark) sweep.Stat { return l.StepDown })
	p.dyadic("Dyadic directional bias B", func(l sweep.Landmark) sweep.Stat { return l.Bias })
	p.dyadic("The same without returns to the seed's level", func(l sweep.Landmark) sweep.Stat { return l.NewBias })
	p.cdf()
	p.improvements()
	if len(families) > 1 {
		p.means("Search, by family", r.ByFamily.Summaries, main)
		p.differences("Paired differences, by family", r.ByFamily.Differences, main)
		p.means("Pace, by family", r.ByFamily.Summaries, pace)
	}
	p.missing()
	return buffered.Flush()
}

func (p printer) families() (names []string) {
	for _, s := range p.ByFamily.Summaries {
		names = append(names, s.Family)
	}
	return slices.Compact(names)
}

func (p printer) heading(families []string) {
	fmt.Fprintf(p.w, "%d of %d %s. Each figure is a mean ± its standard error over the runs.\n", p.Finished, p.Planned, english.PluralWord(p.Planned, "run", ""))
	if len(families) > 0 {
		fmt.Fprintf(p.w, "Families: %s\n", strings.Join(families, ", "))
	}
	for _, c := range p.Contenders {
		var settings []string
		for _, change := range c.Params.ChangesFrom(search.Defaults()) {
			if change.Key != "mode" || change.To != c.Name {
				settings = append(settings, change.Key+"="+change.To)
			}
		}
		if c.Params.Ruled() {
			settings = append(settings, "(own rules, not the paper's)")
		} else if c.Params.Mode.Ours() {
			settings = append(settings, "(ours, not the paper's)")
		}
		if settings != nil {
			fmt.Fprintf(p.w, "%s: %s\n", c.Name, strings.Join(settings, " "))
		}
	}
	p.notes()
	fmt.Fprintln(p.w)
}

// notes say what the runs lack, or did otherwise than their parameters suggest.
func (p printer) notes() {
	version1, held, byRank := 0, false, false
	for _, s := range p.BySize.Summaries {
		version1 += s.Version1
		held = held || s.SeedRank > 0
		byRank = byRank || s.DyadicRule == sweep.ByRank
		switch {
		case slices.ContainsFunc(s.Engines, sim.Engine.Approximate):
			fmt.Fprintf(p.w, "%s at n = %d is approximate: the cluster engine made %d of its %d runs, "+
				"with %d circuits outside its checked range.\n", s.Contender, s.N, s.Approximate, s.Runs, s.Unchecked)
		case s.Approximate > 0:
			fmt.Fprintf(p.w, "%s at n = %d is approximate: its shots are the truncated sampler's.\n", s.Contender, s.N)
		}
	}
	if held {
		fmt.Fprintf(p.w, "Jitter from a fixed seed: %s\n", cmp.Or(strings.Join(p.Jittered, ", "), "off"))
	}
	if version1 > 0 {
		fmt.Fprintf(p.w, "Format version 1, which holds %d of the runs, has no new hit rates or measures of pace. "+
			"Those figures leave them out.\n", version1)
	}
	if byRank {
		fmt.Fprintln(p.w, "Dyadic rows marked (by rank) count a move within the seed's own level as a step.")
	}
}

func (p printer) scans(keys []string) {
	for _, scan := range p.Scans {
		var rows []row
		parameter, _ := search.FindParameter(scan.Key)
		for i, point := range scan.Points {
			r := row{scan.Group, cells(0, point.Measures, keys)}
			if r.cells[0] = point.Value; parameter.Formula {
				r.cells[0] = fmt.Sprint("formula ", i+1) // its contender has that number, and is listed above
			}
			if point.Value == scan.Default {
				r.cells[0] += " (default)"
			}
			rows = append(rows, r)
		}
		p.table("Scan of "+scan.Key, p.header(scan.Key, keys), rows)
	}
}

func (p printer) toOptimum() {
	var rows []row
	for _, s := range p.BySize.Summaries {
		t := s.ToOptimum
		if t == nil {
			continue
		}
		median, expected := "over the budget", "-"
		if t.Median > 0 {
			median = fmt.Sprint(t.Median)
		}
		if t.Reached > 0 {
			expected = fmt.Sprintf("%.0f", t.Expected)
		}
		rows = append(rows, row{s.Group, []string{fmt.Sprint(t.Runs), fmt.Sprint(t.Reached), median, expected}})
	}
	p.table("Proposals to the optimum", []string{"runs", "reached it", "median", "expected, with restarts"}, rows)
}

// A row is a group's cells in one table.
type row struct {
	sweep.Group
	cells []string
}

// table leaves out each column of the group that would say nothing.
func (p printer) table(title string, header []string, rows []row) {
	if len(rows) == 0 {
		return
	}
	lines := make([][]string, len(rows)+1)
	column := func(name string, shown func(row) bool, cell func(row) any) {
		if slices.ContainsFunc(rows, shown) {
			lines[0] = append(lines[0], name)
			for i, r := range rows {
				lines[i+1] = append(lines[i+1], fmt.Sprint(cell(r)))
			}
		}
	}
	always := func(row) bool { return true }
	column("family", func(r row) bool { return r.Family != "" }, func(r row) any { return r.Family })
	column("n", always, func(r row) any { return r.N })
	column("seed rank", func(r row) bool { return r.SeedRank > 0 }, func(r row) any { return cmp.Or(seedRank(r.Group), "-") })
	column("contender", always, func(r row) any { return r.Contender })
	column("truth", func(r row) bool { return r.Truth != analysis.Exact }, func(r row) any { return r.Truth })
	for i, name := range header {
		column(name, always, func(r row) any { return r.cells[i] })
	}

	fmt.Fprintln(p.w, title)
	aligned := tabwriter.NewWriter(p.w, 0, 0, 2, ' ', 0)
	for _, line := range lines {
		fmt.Fprintf(aligned, "  %s\n", strings.Join(line, "\t"))
	}
	aligned.Flush()
	fmt.Fprintln(p.w)
}

func seedRank(g sweep.Group) string {
	if g.SeedRank == 0 {
		return ""
	}
	return fmt.Sprint(g.SeedRank)
}

func (p printer) header(first string, keys []string) []string {
	header := []string{first}
	for _, key := range keys {
		header = append(header, p.titles[key])
	}
	return header
}

func cells(runs int, measures map[string]sweep.Stat, keys []string) []string {
	cells := []string{fmt.Sprint(runs)}
	for _, key := range keys {
		cells = append(cells, measures[key].String())
	}
	return cells
}

func (p printer) means(title string, summaries []sweep.Summary, keys []string) {
	var rows []row
	for _, s := range summaries {
		if runs := s.Measures[keys[0]].Runs; runs > 0 {
			rows = append(rows, row{s.Group, cells(runs, s.Measures, keys)})
		}
	}
	p.table(title, p.header("runs", keys), rows)
}

func (p printer) differences(title string, differences []sweep.Difference, keys []string) {
	header, withRatio := p.header("pairs", keys), slices.Contains(keys, "distinct")
	if withRatio {
		header = append(header, "distinct ÷ "+p.Baseline)
	}
	var rows []row
	for _, d := range differences {
		pairs := d.Measures[keys[0]].Runs
		if pairs == 0 {
			continue
		}
		r := row{d.Group, cells(pairs, d.Measures, keys)}
		if withRatio {
			r.cells = append(r.cells, d.DistinctRatio.String())
		}
		rows = append(rows, r)
	}
	title += fmt.Sprintf(": each contender minus %s, on the same instances", p.Baseline)
	p.table(title, header, rows)
}

func (p printer) dyadic(title string, measure func(sweep.Landmark) sweep.Stat) {
	levels := []int{1, 2, 3, 4, 6, 8, 10}
	var header []string
	for _, k := range levels {
		header = append(header, fmt.Sprintf("k = %d", k))
	}
	var rows []row
	for _, s := range p.BySize.Summaries {
		if !slices.ContainsFunc(s.Dyadic, func(l sweep.Landmark) bool { return measure(l).Runs > 0 }) {
			continue
		}
		r := row{s.Group, slices.Repeat([]string{"-"}, len(levels))}
		if s.DyadicRule == sweep.ByRank {
			r.Contender += " (by rank)"
		}
		for _, l := range s.Dyadic {
			if i := slices.Index(levels, l.K); i >= 0 {
				r.cells[i] = measure(l).String()
			}
		}
		rows = append(rows, r)
	}
	p.table(title, header, rows)
}

func (p printer) cdf() {
	var rows []row
	for _, s := range p.BySize.Summaries {
		if s.CDF != nil {
			rows = append(rows, row{s.Group, []string{s.CDF[0].String(), s.CDF[9].String(), s.CDF[49].String(), s.CDF[89].String()}})
		}
	}
	p.table("Seed-excluded CDF of the proposal's rank r, at u = r/2^n", []string{"u = 0.01", "u = 0.1", "u = 0.5", "u = 0.9"}, rows)
}

func (p printer) improvements() {
	var rows []row
	for _, s := range p.BySize.Summaries {
		if s.Truth == analysis.BestKnown {
			rows = append(rows, row{s.Group, []string{fmt.Sprint(s.Runs), fmt.Sprint(s.Improved), fmt.Sprint(s.NewBest)}})
		}
	}
	p.table("Best-known lists: the reference search's states with all that any contender found; lower states may exist",
		[]string{"runs", "improved on the reference list", "beat its best"}, rows)
}

// missing lists instances as ranges, on a line for each family, size and contender.
func (p printer) missing() {
	if len(p.Missing) == 0 {
		fmt.Fprintln(p.w, "No run is missing.")
		return
	}
	var rows []row
	for rest := p.Missing; len(rest) > 0; {
		first, instances := rest[0], []int(nil)
		for len(rest) > 0 && rest[0].Case == first.Case && rest[0].SeedRank == first.SeedRank && rest[0].Contender == first.Contender {
			instances, rest = append(instances, rest[0].Instance), rest[1:]
		}
		group := sweep.Group{Family: first.Family, N: first.N, SeedRank: first.SeedRank, Contender: first.Contender, Truth: analysis.Exact}
		rows = append(rows, row{group, []string{ranges(instances)}})
	}
	p.table(fmt.Sprintf("Missing runs: %d. 'qips bench --resume --out DIR' does them.", len(p.Missing)), []string{"instances"}, rows)
}

// ranges writes rising numbers as "1-3, 7".
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		size := 1
		for size < len(numbers) && numbers[size] <= numbers[size-1]+1 {
			size++
		}
		part := fmt.Sprint(numbers[0])
		if last := numbers[size-1]; last > numbers[0] {
			part += fmt.Sprint("-", last)
		}
		parts, numbers = append(parts, part), numbers[size:]
	}
	return strings.Join(parts, ", ")
}
