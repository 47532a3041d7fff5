package report

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
)

// A File is one that a report consists of, under a relative name.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// emit writes one CSV row. A [sweep.Stat] fills three cells.
type emit func(cells ...any)

var (
	groupColumns = []string{"family", "n", "seed_rank", "contender", "truth"}
	statColumns  = []string{"mean", "std_err", "runs"}
)

// CSVFiles returns the tidy tables. The family "all" pools every family.
func CSVFiles(r *sweep.Report) []File {
	summaries := slices.Concat(r.BySize.Summaries, r.ByFamily.Summaries)
	bySummary := func(name string, columns []string, rows func(sweep.Summary, emit)) File {
		return csvFile(name, slices.Concat(groupColumns, columns), func(row emit) {
			for _, s := range summaries {
				rows(s, within(s.Group, row))
			}
		})
	}
	withStat := func(columns ...string) []string { return append(columns, statColumns...) }
	files := []File{
		runsFile(r.Runs),
		differencesFile(slices.Concat(r.BySize.Differences, r.ByFamily.Differences)),
		bySummary("summary.csv", withStat("measure"), func(s sweep.Summary, row emit) { measureRows(s.Measures, row) }),
		bySummary("rounds.csv", withStat("measure", "round"), roundRows),
		bySummary("coverage_by_k.csv", withStat("k"), func(s sweep.Summary, row emit) { numbered(s.CoverageByK, row) }),
		bySummary("detections.csv", withStat("rank"), func(s sweep.Summary, row emit) { numbered(s.Detections, row) }),
		bySummary("dyadic.csv", append(withStat("k", "proposals", "approximate", "measure"), "rule"), dyadicRows),
		bySummary("to_optimum.csv", []string{"runs", "reached", "median", "expected"}, toOptimumRows),
		bySummary("density.csv", []string{"seed_coordinate", "proposal_coordinate", "proposals", "density"}, densityRows),
	}
	if slices.ContainsFunc(summaries, func(s sweep.Summary) bool { return s.CDF != nil }) {
		files = append(files, bySummary("cdf.csv", withStat("scale", "coordinate"), cdfRows))
	}
	if r.Scans != nil {
		files = append(files, scanFile(r.Scans))
	}
	return files
}

func scanFile(scans []sweep.Scan) File {
	header := slices.Concat(groupColumns, []string{"key", "value", "measure"}, statColumns)
	twoKeys := slices.ContainsFunc(scans, func(s sweep.Scan) bool { return s.Key2 != "" })
	if twoKeys {
		header = append(header, "key2", "value2")
	}
	return csvFile("scan.csv", header, func(row emit) {
		for _, scan := range scans {
			for _, point := range scan.Points {
				measureRows(point.Measures, func(cells ...any) {
					if twoKeys {
						cells = append(cells, scan.Key2, scan.Value2)
					}
					within(scan.Group, row)(append([]any{scan.Key, point.Value}, cells...)...)
				})
			}
		}
	})
}

func csvFile(name string, header []string, rows func(emit)) File {
	return File{name, func(w io.Writer) error {
		out := csv.NewWriter(w)
		_ = out.Write(header) // Error, below, reports any failure
		rows(func(cells ...any) {
			var record []string
			for _, cell := range cells {
				record = append(record, texts(cell)...)
			}
			_ = out.Write(record)
		})
		out.Flush()
		return out.Error()
	}}
}

func texts(cell any) []string {
	s, ok := cell.(sweep.Stat)
	switch {
	case !ok:
		return []string{fmt.Sprint(cell)}
	case s.Runs == 0:
		return []string{"", "", "0"}
	case s.Runs == 1:
		return []string{fmt.Sprint(s.Mean), "", "1"}
	}
	return []string{fmt.Sprint(s.Mean), fmt.Sprint(s.StdErr), fmt.Sprint(s.Runs)}
}

// within starts each row with a group's columns.
func within(g sweep.Group, row emit) emit {
	return func(cells ...any) {
		row(append([]any{cmp.Or(g.Family, "all"), g.N, seedRank(g), g.Contender, g.Truth}, cells...)...)
	}
}

func runsFile(runs []*sweep.Run) File {
	header := slices.Concat(groupColumns, []string{"instance", "seed", "engine", "circuits", "best", "optimum"})
	measures := sweep.Measures()
	for _, m := range measures {
		header = append(header, m.Key)
	}
	return csvFile("runs.csv", header, func(row emit) {
		for _, r := range runs {
			engine := string(r.Engine)
			if r.Approximate {
				engine += " (approximate)"
			}
			cells := []any{r.Instance, r.Seed, engine, r.Circuits, r.Best.Objective, r.Optimum}
			for _, m := range measures {
				if value, ok := m.Of(r); ok {
					cells = append(cells, value)
				} else {
					cells = append(cells, "")
				}
			}
			within(sweep.Group{Family: r.Family, N: r.N, SeedRank: r.SeedRank, Contender: r.Contender, Truth: r.Truth}, row)(cells...)
		}
	})
}

func differencesFile(differences []sweep.Difference) File {
	return csvFile("differences.csv", slices.Concat(groupColumns, []string{"baseline", "measure"}, statColumns), func(row emit) {
		for _, d := range differences {
			pair := func(cells ...any) { within(d.Group, row)(append([]any{d.Baseline}, cells...)...) }
			measureRows(d.Measures, pair)
			pair("distinct_ratio", d.DistinctRatio)
		}
	})
}

func measureRows(measures map[string]sweep.Stat, row emit) {
	for _, m := range sweep.Measures() {
		if s, ok := measures[m.Key]; ok {
			row(m.Key, s)
		}
	}
}

func numbered(curve []sweep.Stat, row emit) {
	for i, s := range curve {
		row(i+1, s)
	}
}

func roundRows(s sweep.Summary, row emit) {
	for _, m := range sweep.Measures() {
		for i, stat := range s.ByRound[m.Key] {
			row(m.Key, i+1, stat)
		}
	}
}

func dyadicRows(s sweep.Summary, row emit) {
	for _, l := range s.Dyadic {
		row(l.K, l.Proposals, l.Approximate, "step_down", l.StepDown, s.DyadicRule)
		row(l.K, l.Proposals, l.Approximate, "bias", l.Bias, s.DyadicRule)
		row(l.K, l.Proposals, l.Approximate, "new_bias", l.NewBias, s.DyadicRule)
	}
}

func toOptimumRows(s sweep.Summary, row emit) {
	known := func(x float64) any {
		if x == 0 {
			return ""
		}
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	if t := s.ToOptimum; t != nil {
		row(t.Runs, t.Reached, known(float64(t.Median)), known(t.Expected))
	}
}

func densityRows(s sweep.Summary, row emit) {
	if s.Density == nil {
		return
	}
	centre := func(bin int) float64 { return (float64(bin) + 0.5) / analysis.RankDensityBins }
	for seed, counts := range s.Density.Counts {
		for proposal, density := range s.Density.Given(seed) {
			if counts[proposal] > 0 {
				row(centre(seed), centre(proposal), counts[proposal], density)
			}
		}
	}
}

func cdfRows(s sweep.Summary, row emit) {
	for i, stat := range s.CDF {
		row("linear", float64(i+1)/float64(len(s.CDF)), stat)
	}
	for i, stat := range s.LogCDF {
		row("log", float64(i+1)/float64(len(s.LogCDF)), stat)
	}
}
