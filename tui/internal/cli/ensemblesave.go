package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// An unfinishedSave is what an interrupted --save has left.
type unfinishedSave struct {
	header   analysis.CompactHeader
	circuits int
}

// findUnfinished returns nil unless the path holds one.
func findUnfinished(path string) *unfinishedSave {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	header, records, err := analysis.ReadCompact(file)
	if !errors.Is(err, analysis.ErrUnfinished) {
		return nil
	}
	return &unfinishedSave{header, len(records)}
}

func (f *ensembleFlags) checkSave() error {
	return badInput(safefile.Check(f.save, *f.force || f.unfinished != nil))
}

// runAndSave writes each circuit as it ends. The same study may be run again over its own unfinished file, which
// stays until the new one holds as much.
func (f *ensembleFlags) runAndSave(cmd *cobra.Command, study *fixedSeedStudy, report *ensembleReport,
	each func(analysis.Trial) error) error {
	header := analysis.CompactHeader{
		Problem: study.problem.Name, N: study.problem.N(), Seed: study.settings.Seed, SeedRank: f.seedRank,
		Circuits: f.circuits, Accuracy: f.accuracy, Listed: report.listed, Params: study.settings.Params,
	}
	overwrite, saved, keepFrom := *f.force, 0, 0
	if old := f.unfinished; old != nil && (old.header == header || old.circuits == 0) {
		overwrite, saved, keepFrom = true, old.circuits, old.circuits
	} else if _, err := os.Stat(f.save); err == nil {
		keepFrom = 1
	}
	saving := *study
	saving.options.Accuracy = f.accuracy
	report.saved = &compactSummary{Path: f.save, Accuracy: f.accuracy}

	defer holdExit()()
	var failure error // of the study, which is not the file's
	err := safefile.Grow(f.save, overwrite, func(w io.Writer, keep func() error) error {
		add, err := analysis.WriteCompact(w, header)
		written := func(circuits int, err error) error {
			if err == nil && circuits >= keepFrom {
				saved, err = circuits, keep()
			}
			return err
		}
		if err := written(0, err); err != nil {
			return err
		}
		report.Ensemble, failure = saving.run(cmd.Context(), f.seedRank, func(trial analysis.Trial) error {
			report.saved.add(trial.Compact)
			return cmp.Or(written(trial.Compact.Circuit, add(trial.Compact)), each(trial))
		})
		return failure
	})
	if err != nil && saved > 0 {
		study.bar.clear()
		fmt.Fprintf(cmd.ErrOrStderr(), "qips: %d of %s saved; to describe them: %s\n",
			saved, count(f.circuits, "circuit"), config.Join([]string{"qips", "ensemble", "--read", f.save}))
	}
	return cmp.Or(failure, err)
}
