package finding

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/examples"
)

// The files of an export.
const (
	PageFile     = "finding.md"
	figureName   = "finding"
	runsFile     = "runs.csv"
	settingsFile = "settings.toml"
	baselineFile = "baseline.toml"
)

// An export is a finding as it is seen from its own folder.
type export struct {
	Finding
	files       map[string]func(io.Writer) error
	problemLeft bool // its file is not among them
}

// Export writes a finding into a folder, with all that someone else needs to weigh and repeat it.
// Without overwrite it writes nothing if one of its files is there.
func (f Finding) Export(dir string, overwrite bool) error {
	e := &export{Finding: f}
	e.files = map[string]func(io.Writer) error{
		PageFile: e.writePage, runsFile: e.writeCSV, settingsFile: e.settings(f.Best),
	}
	if f.Baseline != Baseline(nil, f.Best) {
		e.files[baselineFile] = e.settings(f.Baseline)
	}
	if f.Columns != nil {
		drawn := e.figure()
		e.files[figureName+".svg"], e.files[figureName+".png"] = drawn.WriteSVG, drawn.WritePNG
	}
	if f.Source.Path != "" {
		e.addProblem(dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(e.files))
	for _, name := range names {
		if err := safefile.Check(filepath.Join(dir, name), overwrite); err != nil {
			return err
		}
	}
	for _, name := range names {
		if err := safefile.Write(filepath.Join(dir, name), overwrite, e.files[name]); err != nil {
			return err
		}
	}
	return nil
}

// addProblem copies the problem's file if that still holds it, or else writes the problem as it was stored.
// The command then names the copy.
func (e *export) addProblem(dir string) {
	var now *ising.Problem
	if e.Source.IsFile() || strings.HasPrefix(e.Source.Path, examples.Prefix) { // and no pipe, which would block
		now, _ = e.Source.Load(nil)
	}
	unchanged := now != nil && Question{Problem: now}.topic() == e.Topic
	if unchanged && !e.Source.IsFile() {
		return // an example, which every qips has
	}
	if e.Problem == nil && !unchanged {
		kept, _ := sweep.ReadPlan(e.folder)
		e.Problem = kept.Problem
	}
	switch original, name := e.Source.Path, filepath.Base(e.Source.Path); {
	case unchanged:
		if e.files[name] != nil || name == baselineFile {
			name = "problem-" + name
		}
		e.Source.Path = name
		text, err := os.ReadFile(original)
		if there, _ := os.ReadFile(filepath.Join(dir, name)); !bytes.Equal(there, text) || err != nil {
			e.files[name] = func(w io.Writer) error {
				_, unwritten := w.Write(text)
				return cmp.Or(err, unwritten)
			}
		}
	case e.Problem != nil:
		e.Source = config.Source{Path: "problem" + config.StoredSuffix}
		e.files[e.Source.Path] = func(w io.Writer) error { return sweep.WriteProblem(w, e.Problem) }
	default:
		e.Source.Path, e.problemLeft = name, true
	}
	e.Plan.Source = e.Source.Args()
}

func (e *export) settings(params search.Params) func(io.Writer) error {
	return func(w io.Writer) error {
		s := config.Defaults()
		s.Params, s.Note = params, "From the finding "+e.ID+"; see "+PageFile+"."
		if s.Source = e.Source; e.problemLeft {
			s.Source = config.Source{}
		}
		return s.WriteChanges(w)
	}
}

func (e *export) writeCSV(w io.Writer) error {
	rows := [][]string{{"pair", "seed", "contender", "truth", "approximate"}}
	for _, c := range e.Columns {
		rows[0] = append(rows[0], c.Measure)
	}
	for race, seed := range e.Seeds {
		for i, label := range e.Labels {
			row := []string{
				strconv.Itoa(race + 1), fmt.Sprint(seed), label, string(e.Truth), strconv.FormatBool(e.Approximate),
			}
			for _, c := range e.Columns {
				if row = append(row, ""); len(c.Values[i]) == len(e.Seeds) {
					row[len(row)-1] = fmt.Sprint(c.Values[i][race])
				}
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (e *export) figure() figure.Figure {
	paired := figure.Paired{Title: e.Subject, Note: e.Scope() + ": " + e.Result + ".", Labels: e.Labels, Axis: e.Key}
	for _, c := range e.Columns {
		paired.Measures = append(paired.Measures, figure.PairedMeasure{
			Title: c.title(), Values: c.Values, Differences: c.Differences,
		})
	}
	return paired.Figure()
}
