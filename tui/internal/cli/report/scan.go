package report

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// scans prints a table for each scan of one parameter, and for a scan of two a grid of each leading measure.
func (p printer) scans(keys []string) {
	const grids = 2
	keys = p.telling(keys)
	for _, curves := range p.ScanGrids() {
		scan := curves[0]
		title := "Scan of " + scan.Key
		if scan.Key2 != "" {
			title += " and " + scan.Key2
		}
		if slices.ContainsFunc(p.BySize.Summaries, func(s sweep.Summary) bool { return s.Runs == 1 }) {
			title += ", from single runs, so any peak may be luck"
		}
		if scan.Key2 == "" {
			p.curve(title, scan, keys)
			continue
		}
		for _, key := range keys[:min(len(keys), grids)] {
			p.grid(title+": "+p.titles[key], curves, key)
		}
	}
}

// valueLabel numbers a formula, as its contender's name does. The heading lists those.
func valueLabel(key, value string, i int) string {
	parameter, _ := search.FindParameter(key)
	label := value
	if parameter.Formula {
		label = fmt.Sprint("formula ", i+1)
	}
	if value == search.Defaults().Get(key) {
		label += " (default)"
	}
	return label
}

func (p printer) curve(title string, scan sweep.Scan, keys []string) {
	var rows []row
	for i, point := range scan.Points {
		rows = append(rows, row{scan.Group, cells(valueLabel(scan.Key, point.Value, i), point.Measures, keys)})
	}
	p.table(title, p.header(scan.Key, keys), rows)
}

func (p printer) grid(title string, curves []sweep.Scan, key string) {
	header := []string{curves[0].Key + ` \ ` + curves[0].Key2}
	var values []string
	for i, curve := range curves {
		header = append(header, valueLabel(curve.Key2, curve.Value2, i))
		for _, point := range curve.Points {
			values = config.AppendNew(values, point.Value)
		}
	}
	var rows []row
	for i, value := range values {
		r := row{curves[0].Group, []string{valueLabel(curves[0].Key, value, i)}}
		for _, curve := range curves {
			var stat sweep.Stat // a point may have no run yet
			if at := slices.IndexFunc(curve.Points, func(p sweep.ScanPoint) bool { return p.Value == value }); at >= 0 {
				stat = curve.Points[at].Measures[key]
			}
			r.cells = append(r.cells, stat.String())
		}
		rows = append(rows, r)
	}
	p.table(title, header, rows)
}
