package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// A shotFile is the recording of one ensemble that a sampler measures. A study
// that draws a figure has up to three, each from its own seed state.
type shotFile struct {
	saving drive.Options
	driver *drive.Driver // nil until the ensemble's turn comes
}

func (file *shotFile) seedState() ising.Bits { return file.saving.Earlier[0].Seed.Bits }

// shotFiles are in the order of their ensembles.
type shotFiles []*shotFile

// resumed opens the recordings of --resume, and returns the settings that they share.
func (f *ensembleFlags) resumed(cmd *cobra.Command, args []string) (s config.Settings, _ *ising.Problem, _ error) {
	if err := checkResumeFlags(cmd, args, "set", "change"); err != nil {
		return s, nil, err
	}
	for _, path := range f.resume {
		protect(path)
		r, writer, err := recording.Resume(path)
		if err != nil {
			return s, nil, unreadable(err, "a recording that can be written to")
		}
		saving := drive.Options{Header: r.Header, Path: path, Resumed: writer, Earlier: r.Records(), Paid: true}
		f.files = append(f.files, &shotFile{saving: saving})
		if r.Cut {
			warnOfCut(cmd, path, len(r.Records()))
		}
		switch {
		case r.Sampler == "" || !r.Start.Params.FixedSeed || len(r.Records()) == 0:
			return s, nil, badInputf("%s holds no circuits of an ensemble with a sampler; try 'qips run --resume'", path)
		case !sameStudy(r.Header, f.files[0].saving.Header):
			return s, nil, badInputf("%s and %s are of different studies; give only those of one", f.resume[0], path)
		case !cmd.Flags().Changed("sampler"):
			return s, nil, needsSampler(path, r.Sampler)
		}
	}
	first := f.files[0].saving
	if !cmd.Flags().Changed("circuits") {
		f.circuits = first.Earlier[len(first.Earlier)-1].Params.Budget(first.Header.Problem.N())
	}
	return config.Settings{Seed: first.Header.Seed, Params: ownParams(first.Header)}, first.Header.Problem, nil
}

// ownParams takes back what an ensemble sets for itself.
func ownParams(h recording.Header) search.Params {
	p := h.Start.Params.ForFixedSeed(1)
	p.FixedSeed, p.Rounds = false, search.Defaults().Rounds
	return p
}

func sameStudy(a, b recording.Header) bool {
	return a.Seed == b.Seed && ownParams(a) == ownParams(b) && reflect.DeepEqual(a.Problem.Model(), b.Problem.Model())
}

// from returns the file that a seed state's ensemble was resumed from, or nil.
func (files shotFiles) from(seed ising.Bits) *shotFile {
	for _, file := range files {
		if file.saving.Resumed != nil && file.seedState() == seed {
			return file
		}
	}
	return nil
}

// close returns the files that hold circuits.
func (files shotFiles) close(cmd *cobra.Command) (paths []string, err error) {
	for _, file := range files {
		if file.driver == nil {
			paths, err = append(paths, file.saving.Path), errors.Join(err, file.saving.Resumed.Close())
			continue
		}
		err = errors.Join(err, file.driver.Close())
		path, missing := file.driver.Saved()
		printUnsaved(cmd.ErrOrStderr(), missing)
		if path != "" {
			paths = append(paths, path)
		}
	}
	return paths, err
}

// closeFiles says where a sampler's shots are, and after a failure how to go on.
func (f *ensembleFlags) closeFiles(cmd *cobra.Command, failure error) error {
	paths, err := f.files.close(cmd)
	began := slices.ContainsFunc(f.files, func(file *shotFile) bool { return file.driver != nil })
	if began && len(paths) > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "qips: the sampler's shots are in %s", config.Join(paths))
		if failure != nil {
			fmt.Fprint(cmd.ErrOrStderr(), "; go on with: ", f.resumeCommand(cmd, paths))
		}
		fmt.Fprintln(cmd.ErrOrStderr())
	}
	return cmp.Or(failure, err)
}

func (f *ensembleFlags) resumeCommand(cmd *cobra.Command, paths []string) string {
	words := []string{"qips", "ensemble"}
	for _, path := range paths {
		words = append(words, "--resume", path)
	}
	words = append(words, "--seed-rank", strconv.FormatUint(f.seedRank, 10), "--circuits", strconv.Itoa(f.circuits))
	for _, name := range []string{"save", "accuracy", "figure"} {
		if flag := cmd.Flag(name); flag.Changed {
			words = append(words, "--"+name, flag.Value.String())
		}
	}
	if *f.force {
		words = append(words, "--force")
	}
	if *f.json {
		words = append(words, "--json")
	}
	return config.Join(append(words, f.sampler.settings.Args()...))
}

// planJobs finds the seed rank of a resumed study, and says how many jobs are left.
func (f *ensembleFlags) planJobs(cmd *cobra.Command, study *fixedSeedStudy) error {
	ranks := study.options.Ranks
	if len(f.files) > 0 && !cmd.Flags().Changed("seed-rank") {
		f.seedRank = ranks.Of(f.files[0].seedState()).Value
	}
	params := study.settings.Params
	params.Rounds = (f.circuits-1)/params.SeedsPerRound + 1
	var jobs, used int
	for _, rank := range append([]uint64{f.seedRank}, f.otherRanks(ranks.States())...) {
		seed, err := ranks.State(cmd.Context(), rank)
		if err != nil {
			return err
		}
		done := 0
		if file := f.files.from(seed); file != nil {
			done = len(file.saving.Earlier)
			used++
		}
		for circuit := done + 1; circuit <= f.circuits; circuit++ {
			if params.MayMeasure(circuit, study.problem.N()) {
				jobs++
			}
		}
	}
	if used < len(f.files) {
		return badInputf("a file of --resume is not from a seed state of this study, or repeats one; " +
			"give the --seed-rank and --figure that it was made with")
	}
	study.bar.clear()
	announceJobs(cmd.ErrOrStderr(), jobs, jobs*params.Shots)
	return nil
}

// saveShots gives one ensemble its file: the one that it was resumed from, or a new one.
func (s *fixedSeedStudy) saveShots(ctx context.Context, options *analysis.EnsembleOptions) error {
	seed, err := options.Ranks.State(ctx, options.SeedRank)
	if err != nil {
		return err
	}
	file := s.files.from(seed)
	if file != nil {
		options.Earlier = file.saving.Earlier
	}
	options.Driver = func(run *search.Search, start *search.State) *drive.Driver {
		if file == nil {
			file = &shotFile{saving: drive.Options{Header: s.settings.Header(s.problem, start, ""), Paid: true}}
			*s.files = append(*s.files, file)
		}
		file.driver = drive.New(run, file.saving)
		return file.driver
	}
	return nil
}
