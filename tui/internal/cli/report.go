package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/tui/internal/cli/report"
)

type reportFlags struct {
	out, baseline      string
	k                  int
	noFigures, noFiles bool
	json, force        *bool
}

func reportCommand() *cobra.Command {
	f := new(reportFlags)
	cmd := &cobra.Command{
		Use:   "report DIR...",
		Short: "Print a sweep's tables, and write its CSV files and figures",
		Long: `Print the means and standard errors of one or more sweeps, by size and by family,
with paired differences and the runs that are missing. Tidy CSV files and
figures go to the folder "report" in the first DIR, replacing those of an
earlier report. With --json, files are written only if --out is given.`,
		Example: `  qips report small
  qips report small large --baseline pairflip --out both
  qips report small --json`,
		Args: needs("a sweep's folder"),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.baseline, "baseline", "", "`contender` that the others are compared with (default quantum, or the first)")
	flags.IntVarP(&f.k, "top", "k", 10, "`K` of the hit rate, multiplicity and curves by round: 1, 10 or 100")
	flags.StringVar(&f.out, "out", "", "another `folder` for the CSV files and figures")
	_ = cmd.MarkFlagDirname("out")
	flags.BoolVar(&f.noFigures, "no-figures", false, "write the CSV files only")
	flags.BoolVar(&f.noFiles, "no-files", false, "print the tables only")
	f.force, f.json = forceFlag(cmd), jsonFlag(cmd)
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, dirs []string) error {
	if !slices.Contains([]int{1, 10, 100}, f.k) {
		return badInputf("a sweep keeps no top-%d measures; give --top 1, 10 or 100", f.k)
	}
	r, err := sweep.Load(cmd.Context(), dirs, f.baseline)
	if err != nil {
		return badInput(err)
	}
	tables := func(w io.Writer) error { return report.Print(w, r, dirs, f.k) }
	if *f.json {
		err = printJSON(cmd.OutOrStdout(), r)
	} else {
		err = tables(cmd.OutOrStdout())
	}
	if err != nil || f.noFiles || r.Finished == 0 || *f.json && f.out == "" {
		return err
	}
	dir, overwrite := f.out, *f.force
	if dir == "" {
		dir, overwrite = filepath.Join(dirs[0], "report"), true
	}
	files := append(report.CSVFiles(r), report.File{Name: "report.txt", Write: tables})
	if !f.noFigures {
		files = append(files, figureFiles(figure.Sweep(r, f.k))...)
	}
	if err := writeFiles(cmd.Context(), dir, overwrite, files); err != nil {
		return err
	}
	if !*f.json {
		fmt.Fprintf(cmd.OutOrStdout(), "Wrote %d files to %s.\n", len(files), dir)
	}
	return nil
}

func writeFiles(ctx context.Context, dir string, overwrite bool, files []report.File) error {
	for _, file := range files {
		path := filepath.Join(dir, file.Name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return fmt.Errorf("%w; choose another folder with --out, or add --no-files", err)
		}
		if err := safefile.Check(path, overwrite); err != nil {
			return err
		}
	}
	bar := newProgressBar()
	defer bar.clear()
	for i, file := range files {
		bar.show(float64(i)/float64(len(files)), "%s", file.Name)
		if err := cmp.Or(ctx.Err(), writeFile(filepath.Join(dir, file.Name), overwrite, file.Write)); err != nil {
			return err
		}
	}
	return nil
}
