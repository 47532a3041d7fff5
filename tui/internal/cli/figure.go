package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/cli/report"
	"github.com/qips-explorer/qips/tui/internal/cli/study"
	"github.com/qips-explorer/qips/tui/internal/config"
)

func figureCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "figure",
		Short: "Draw a figure of the paper's supplement",
		Long: `Draw the figures of the paper that 'qips report' and 'qips ensemble --figure' do
not, as SVG and PNG. docs/reproduction.md has the command for each.`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var kinds []string
			for _, kind := range cmd.Commands() {
				kinds = append(kinds, kind.Name())
			}
			return badInputf("figure needs the kind of figure; choose from %s", strings.Join(kinds, ", "))
		},
	}
	cmd.AddCommand(runFigureCommand(), topFigureCommand(), cdfFigureCommand(), objectiveFigureCommand())
	return cmd
}

// figureFolder is where a command's figures go.
type figureFolder struct {
	path  string
	force *bool
}

func (f *figureFolder) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "out", "figures", "`folder` for the SVG and PNG files")
	_ = cmd.MarkFlagDirname("out")
	f.force = forceFlag(cmd)
}

// prepare makes the folder, and refuses before the long work what could not be written after it.
func (f *figureFolder) prepare(names ...string) error {
	if f.path == "" {
		return badInputf("the path is empty; give --out a folder")
	}
	if err := os.MkdirAll(f.path, 0o777); err != nil {
		return badInputf("%v; give --out another folder", err)
	}
	for _, path := range figurePaths(f.path, names...) {
		if err := safefile.Check(path, *f.force); err != nil {
			return badInput(err)
		}
	}
	return nil
}

func (f *figureFolder) write(cmd *cobra.Command, figures ...figure.Figure) error {
	if err := writeFiles(cmd.Context(), f.path, *f.force, figureFiles(figures)); err != nil {
		return err
	}
	for _, drawn := range figures {
		fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s.\n", strings.Join(figurePaths(f.path, drawn.Name), " and "))
	}
	return nil
}

func figurePaths(folder string, names ...string) (paths []string) {
	for _, name := range names {
		paths = append(paths, filepath.Join(folder, name+".svg"), filepath.Join(folder, name+".png"))
	}
	return paths
}

func figureFiles(figures []figure.Figure) (files []report.File) {
	for _, drawn := range figures {
		files = append(files,
			report.File{Name: drawn.Name + ".svg", Write: drawn.WriteSVG},
			report.File{Name: drawn.Name + ".png", Write: drawn.WritePNG})
	}
	return files
}

// figureFlags are those of every figure that runs circuits.
type figureFlags struct {
	search           searchFlags
	sizes, instances []string
	folder           figureFolder
	threads          *int

	settings    config.Settings
	problems    []*ising.Problem
	labels      []string // of each problem, if there are several
	approximate bool
	bar         *progressBar
}

func (f *figureFlags) register(cmd *cobra.Command) {
	f.search.register(cmd)
	f.folder.register(cmd)
	f.threads = threadsFlag(cmd)
}

func (f *figureFlags) registerSizes(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&f.sizes, "sizes", nil, "`list` of sizes of a built-in problem, in place of -n")
}

// load finds the settings and the problems.
func (f *figureFlags) load(cmd *cobra.Command, args []string, fixedSeed bool) (err error) {
	base := config.ExactDefaults()
	base.Params.Jitter = !fixedSeed
	var problem *ising.Problem
	if f.settings, problem, err = f.search.resolve(cmd, args, base); err != nil {
		return err
	}
	f.problems, f.labels, f.bar = []*ising.Problem{problem}, []string{""}, newProgressBar()
	if fixedSeed && len(f.settings.Changes) > 0 {
		return badInputf("circuits from a fixed seed keep their parameters; drop the changes, and use --set")
	}
	if list := firstChanged(cmd.Flags(), "sizes", "instances"); list != "" {
		if err := f.loadSeveral(cmd, list); err != nil {
			return err
		}
	}
	for _, problem := range f.problems {
		if !analysis.Enumerable(problem.N()) {
			return badInputf("the figure needs every state ranked, and %d variables have too many; use at most 36",
				problem.N())
		}
	}
	return nil
}

func (f *figureFlags) loadSeveral(cmd *cobra.Command, flag string) error {
	source, changed := f.settings.Source, cmd.Flags().Changed
	switch {
	case source.Path != "":
		return badInputf("--%s describes built-in problems, so it cannot go with a file; drop one of them", flag)
	case changed("sizes") && changed("size"), changed("instances") && changed("instance"):
		return badInputf("--sizes stands in for -n, and --instances for --instance; give one of each pair")
	}
	sizes, sizesErr := parseNumbers("--sizes", f.sizes)
	instances, instancesErr := parseNumbers("--instances", f.instances)
	if err := cmp.Or(sizesErr, instancesErr); err != nil {
		return err
	}
	if sizes == nil {
		sizes = []int{source.N}
	}
	if instances == nil {
		instances = []int{source.Instance}
	}
	if err := checkPanels(len(sizes) * len(instances)); err != nil {
		return err
	}
	f.problems, f.labels = nil, nil
	for _, n := range sizes {
		for _, instance := range instances {
			source.N, source.Instance = n, instance
			problem, err := source.Load(nil)
			if err != nil {
				return badInput(err)
			}
			f.problems = append(f.problems, problem)
			f.labels = append(f.labels, fmt.Sprintf("n = %d, instance %d, ", n, instance))
		}
	}
	return nil
}

func checkPanels(panels int) error {
	const most = 48
	if panels > most {
		return badInputf("a figure holds up to %d panels or curves, not %d; shorten the lists", most, panels)
	}
	return nil
}

// size refuses what cannot be simulated and warns of long work: some circuits of each
// mode on every problem, or 0 for a whole search.
func (f *figureFlags) size(cmd *cobra.Command, modes []search.Mode, circuits int) error {
	w := workload{what: "this figure", cheaper: []string{"smaller problems"}}
	for _, problem := range f.problems {
		for _, mode := range modes {
			params := f.settings.Params
			params.Mode, params.StopAtGround = mode, false
			work := analysis.Work{Circuits: circuits, Ranks: true, Probes: true}
			cost, err := costOf(problem, params, search.Options{Threads: *f.threads}, work)
			if err != nil {
				return err
			}
			f.approximate = f.approximate || params.Approximate(cost.Engine)
			w.seconds, w.bytes = w.seconds+cost.Time.Seconds(), max(w.bytes, cost.Bytes)
		}
	}
	w.warn(cmd.ErrOrStderr())
	return nil
}

// subject ranks the states of a problem.
func (f *figureFlags) subject(ctx context.Context, problem *ising.Problem) (s study.Subject, err error) {
	s = study.Subject{Problem: problem, Params: f.settings.Params, Seed: f.settings.Seed, Threads: *f.threads}
	s.Progress = func(stage string, done float64) { f.bar.show(done, "n = %d: %s", problem.N(), stage) }
	s.Ranks, err = analysis.FindRanks(ctx, search.OperationalModel(problem, s.Params), analysis.RankOptions{
		Threads:  s.Threads,
		Progress: func(done float64) { s.Progress("ranking all states", done) },
	})
	return s, err
}

// subjectName names the problems in a title.
func (f *figureFlags) subjectName() string {
	if len(f.problems) > 1 {
		return f.settings.Source.Family
	}
	return f.problems[0].Name
}

// searchName names the problems and the proposer in a title.
func (f *figureFlags) searchName() string {
	name := f.subjectName() + ", " + f.settings.Params.Label()
	if f.approximate {
		name += ", approximate shots"
	}
	return name
}

func runFigureCommand() *cobra.Command {
	var f figureFlags
	cmd := &cobra.Command{
		Use:     "run [FILE]",
		Short:   "One search, circuit by circuit (Figure 2, Supplementary Figure 4)",
		Example: "  qips figure run -n 18",
		Args:    atMostOne,
		RunE:    f.drawRun,
	}
	f.register(cmd)
	return cmd
}

func (f *figureFlags) drawRun(cmd *cobra.Command, args []string) error {
	if err := f.load(cmd, args, false); err != nil {
		return err
	}
	if err := cmp.Or(f.size(cmd, []search.Mode{f.settings.Params.Mode}, 0), f.folder.prepare("run")); err != nil {
		return err
	}
	defer f.bar.clear()
	subject, err := f.subject(cmd.Context(), f.problems[0])
	if err != nil {
		return err
	}
	run, err := subject.Trajectory(cmd.Context(), f.settings.Changes)
	if err != nil {
		return err
	}
	f.bar.clear()
	return f.folder.write(cmd, run.Figure("One search: "+f.searchName()))
}

func objectiveFigureCommand() *cobra.Command {
	var params paramFlags
	var folder figureFolder
	cmd := &cobra.Command{
		Use:     "objective",
		Short:   "The controller's pseudo-energy (Supplementary Figure 34)",
		Example: "  qips figure objective --set kt=5",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings := config.Defaults()
			if err := params.overlay(cmd, &settings); err != nil {
				return err
			}
			drawn, err := figure.Objective(settings.Params)
			if err != nil {
				return badInput(err)
			}
			if err := folder.prepare(drawn.Name); err != nil {
				return err
			}
			return folder.write(cmd, drawn)
		},
	}
	params.register(cmd)
	_ = cmd.Flags().MarkHidden("seed")
	folder.register(cmd)
	return cmd
}
