package cli

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search/safefile"
)

func (f *ensembleFlags) figurePaths() []string {
	return figurePaths(f.figure, "figure3", "selection", "circuit-cdfs")
}

// prepareFigure makes the folder, and refuses before the long work what could not be written after it.
func (f *ensembleFlags) prepareFigure() error {
	if err := os.MkdirAll(f.figure, 0o777); err != nil {
		return badInputf("%v; give --figure another folder", err)
	}
	for _, path := range f.figurePaths() {
		if f.save != "" && safefile.Same(f.save, path) {
			return badInputf("--save names a file of the figure, %s; give it its own", f.save)
		}
		if err := safefile.Check(path, *f.force); err != nil {
			return badInput(err)
		}
	}
	return nil
}

// otherRanks are the seeds of the further ensembles of panel c: the middle rank and the mirrored one.
func (f *ensembleFlags) otherRanks(states uint64) []uint64 {
	if f.figure == "" {
		return nil
	}
	ranks := slices.Compact([]uint64{states / 2, states + 1 - f.seedRank})
	return slices.DeleteFunc(ranks, func(rank uint64) bool { return rank == f.seedRank })
}

// drawFigure runs those ensembles too.
func (f *ensembleFlags) drawFigure(ctx context.Context, study *fixedSeedStudy, circuits *figure.FixedSeed, report *ensembleReport) error {
	var others []*analysis.Ensemble
	for _, rank := range f.otherRanks(study.options.Ranks.States()) {
		other, err := study.run(ctx, rank, func(analysis.Trial) error { return nil })
		if err != nil {
			return err
		}
		others = append(others, other)
	}
	title := fmt.Sprintf("Proposals from a fixed seed: %s, %s", study.problem.Name, report.params.Label())
	if report.Approximate {
		title += ", approximate"
	}
	drawn := []figure.Figure{circuits.Figure(title, report.Ensemble, others...)}
	drawn = append(drawn, circuits.Supplement(title, report.Ensemble)...)
	report.figures = f.figurePaths()
	study.bar.clear()
	return writeFiles(ctx, f.figure, *f.force, figureFiles(drawn))
}
