// Package report lays a sweep's results out as tables for people and as tidy CSV.
package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/config"
)

type printer struct {
	*sweep.Report
	w      io.Writer
	titles map[string]string
	silent map[string]string // the one value of each measure that a table has left out
}

// Print writes the tables, with the hit rate and multiplicity of the top k. The folders are those of the plans.
func Print(w io.Writer, r *sweep.Report, folders []string, k int) error {
	buffered := bufio.NewWriter(w)
	p := printer{r, buffered, map[string]string{}, map[string]string{}}
	for _, m := range sweep.Measures() {
		p.titles[m.Key] = m.Title
	}
	top := fmt.Sprintf("top%d_", k)
	main := []string{"top1_coverage", "top10_coverage", "top100_coverage",
		top + "hit_rate", top + "new_hit_rate", top + "multiplicity", "distinct"}
	pace := []string{"proposals_to_optimum", "top10_area", "top100_area", "relative_gap", "mean_gap"}
	scanned := []string{"top100_coverage", "top100_area", "proposals_to_optimum", "mean_gap", top + "new_hit_rate"}
	exploration := []string{"proposals", "space_coverage", "excess_energy", "best_gap"}
	var gaps []string
	if r.FindsLittle() {
		gaps = []string{"mean_gap", "relative_gap", "best_gap"}
		pace, scanned, exploration = pace[:3], append(gaps, "top100_coverage"), exploration[:3]
	}

	families, all := p.families(), r.BySize.Summaries
	p.heading(families)
	p.scans(scanned)
	p.means("Gaps to the best state; lower is better", all, gaps)
	p.differences("Paired differences in the gaps", r.BySize.Differences, gaps)
	p.means("Search", all, main)
	p.differences("Paired differences", r.BySize.Differences, main)
	p.means("Pace; a run that never reached the optimum counts its whole budget", all, pace)
	p.differences("Paired differences in pace", r.BySize.Differences, pace)
	p.toOptimum()
	p.means("Exploration", all, exploration)
	p.means("Controller, over the circuits that it judged", all, []string{"qualified", "s", "t", "n_seed", "n_unique", "accepted", "jittered"})
	p.dyadic("Dyadic step-down probability, from seeds near rank 2^k", func(l sweep.Landmark) sweep.Stat { return l.StepDown })
	p.dyadic("Dyadic directional bias B", func(l sweep.Landmark) sweep.Stat { return l.Bias })
	p.dyadic("The same without returns to the seed's level", func(l sweep.Landmark) sweep.Stat { return l.NewBias })
	p.cdf()
	p.improvements()
	if len(families) > 1 {
		p.means("Gaps, by family", r.ByFamily.Summaries, gaps)
		p.differences("Paired differences in the gaps, by family", r.ByFamily.Differences, gaps)
		p.means("Search, by family", r.ByFamily.Summaries, main)
		p.differences("Paired differences, by family", r.ByFamily.Differences, main)
		p.means("Pace, by family", r.ByFamily.Summaries, pace)
	}
	p.leftOut()
	p.missing()
	p.commands(folders)
	return buffered.Flush()
}

// telling leaves out the measures that have one value in every run, of two or more.
func (p printer) telling(keys []string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool {
		measure, _ := sweep.FindMeasure(key)
		var values []float64
		for _, run := range p.Runs {
			if value, ok := measure.Of(run); ok {
				values = append(values, value)
			}
		}
		if len(values) < 2 || slices.Min(values) != slices.Max(values) {
			return values == nil
		}
		p.silent[key] = sweep.MeanOf(values[:1]).String()
		return true
	})
}

func (p printer) leftOut() {
	var list []string
	for _, m := range sweep.Measures() {
		if value, ok := p.silent[m.Key]; ok && (m.Key != "proposals_to_optimum" || p.reached()) {
			list = append(list, m.Title+" "+value)
		}
	}
	if list != nil {
		p.say("The same in every run, and so in no table: %s.", strings.Join(list, "; "))
	}
}

func (p printer) reached() bool {
	return slices.ContainsFunc(p.BySize.Summaries, func(s sweep.Summary) bool {
		return s.ToOptimum != nil && s.ToOptimum.Reached > 0
	})
}

func (p printer) commands(folders []string) {
	fmt.Fprintln(p.w, "\nTo repeat it:")
	for i, plan := range p.Plans {
		folder, _ := filepath.Abs(folders[i])
		words := []string{"  qips bench"}
		for _, word := range append(config.SweepArgs(plan), "--out", filepath.Base(folder)) {
			if last := &words[len(words)-1]; strings.HasPrefix(*last, "-") && !strings.Contains(*last, " ") {
				*last += " " + config.Quote(word) // a flag stays on the line of its value
			} else {
				words = append(words, config.Quote(word))
			}
		}
		p.wrap(words, config.Continued())
	}
}

func (p printer) families() (names []string) {
	for _, s := range p.ByFamily.Summaries {
		names = append(names, s.Family)
	}
	return slices.Compact(names)
}

func (p printer) heading(families []string) {
	p.say("%d of %d %s. Each figure is a mean ± its standard error over the runs.",
		p.Finished, p.Planned, english.PluralWord(p.Planned, "run", ""))
	if !slices.ContainsFunc(p.Plans, func(plan sweep.Plan) bool { return plan.Problem == nil }) && families != nil {
		p.say("Problem: %s, with a new random seed for each instance", strings.Join(families, ", "))
	} else if families != nil {
		p.say("Families: %s", strings.Join(families, ", "))
	}
	var lines []string
	for _, c := range p.Contenders {
		var settings []string
		name := cmp.Or(c.ScanOf, c.Name)
		for _, change := range c.Params.ChangesFrom(search.Defaults()) {
			parameter, _ := search.FindParameter(change.Key)
			scanned := change.Key == c.ScanKey || change.Key == c.ScanKey2
			if scanned && (parameter.Formula || change.Key == "mode") { // the scan's table has no room to say more
				name = c.Name
			} else if scanned {
				continue
			}
			if change.Key != "mode" || change.To != name {
				settings = append(settings, change.Key+"="+change.To)
			}
		}
		if c.Params.Ruled() {
			settings = append(settings, "(own rules, not the paper's)")
		} else if c.Params.Mode.Ours() {
			settings = append(settings, "(ours, not the paper's)")
		}
		if settings != nil {
			lines = config.AppendNew(lines, name+": "+strings.Join(settings, " "))
		}
	}
	for _, line := range lines {
		p.say("%s", line)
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
			unreliable := ""
			if s.Unreliable > 0 {
				unreliable = fmt.Sprintf(" Those make %d of the runs unreliable.", s.Unreliable)
			}
			p.say("%s at n = %d is approximate: the cluster engine made %d of its %d runs, "+
				"with %d circuits outside its checked range.%s",
				s.Contender, s.N, s.Approximate, s.Runs, s.Unchecked, unreliable)
		case s.Approximate > 0:
			p.say("%s at n = %d is approximate: its shots are the truncated sampler's.", s.Contender, s.N)
		}
	}
	if held {
		p.say("Jitter from a fixed seed: %s", cmp.Or(strings.Join(p.Jittered, ", "), "off"))
	}
	if version1 > 0 {
		p.say("Format version 1, which holds %d of the runs, has no new hit rates or measures of pace. "+
			"Those figures leave them out.", version1)
	}
	if byRank {
		fmt.Fprintln(p.w, "Dyadic rows marked (by rank) count a move within the seed's own level as a step.")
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
	if rows != nil && !p.reached() {
		p.say("No run reached the optimum, or the best state known.\n")
		return
	}
	p.table("Proposals to the optimum", []string{"runs", "reached it", "median", "expected, with restarts"}, rows)
}

func (p printer) header(first string, keys []string) []string {
	header := []string{first}
	for _, key := range keys {
		header = append(header, p.titles[key])
	}
	return header
}

func cells(first any, measures map[string]sweep.Stat, keys []string) []string {
	cells := []string{fmt.Sprint(first)}
	for _, key := range keys {
		cells = append(cells, measures[key].String())
	}
	return cells
}

func (p printer) means(title string, summaries []sweep.Summary, keys []string) {
	if keys = p.telling(keys); len(keys) == 0 {
		return
	}
	var rows []row
	for _, s := range summaries {
		if runs := s.Measures[keys[0]].Runs; runs > 0 {
			rows = append(rows, row{s.Group, cells(runs, s.Measures, keys)})
		}
	}
	p.table(title, p.header("runs", keys), rows)
}

func (p printer) differences(title string, differences []sweep.Difference, keys []string) {
	if keys = p.telling(keys); len(keys) == 0 {
		return
	}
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
	header := []string{"runs"}
	for _, k := range levels {
		header = append(header, fmt.Sprintf("k = %d", k))
	}
	var rows []row
	for _, s := range p.BySize.Summaries {
		if !slices.ContainsFunc(s.Dyadic, func(l sweep.Landmark) bool { return measure(l).Runs > 0 }) {
			continue
		}
		r := row{s.Group, append([]string{fmt.Sprint(s.Runs)}, slices.Repeat([]string{"-"}, len(levels))...)}
		if s.DyadicRule == sweep.ByRank {
			r.Contender += " (by rank)"
		}
		for _, l := range s.Dyadic {
			if i := slices.Index(levels, l.K); i >= 0 {
				r.cells[1+i] = measure(l).String()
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
