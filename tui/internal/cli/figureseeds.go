package cli

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// seedRankFlags choose the ensembles of a figure.
type seedRankFlags struct {
	ranks    []string
	circuits int
}

func (f *seedRankFlags) register(cmd *cobra.Command, ranks []string, circuits int) {
	cmd.Flags().StringSliceVar(&f.ranks, "seed-ranks", ranks,
		"`list` of the seeds' ranks: R, -R for 2^n - R, or 1/R for 2^n / R")
	cmd.Flags().IntVar(&f.circuits, "circuits", circuits, "`number` of circuits from each seed")
}

// on returns the ranks on each problem.
func (f *seedRankFlags) on(problems []*ising.Problem) (ranks [][]uint64, err error) {
	switch {
	case f.circuits < 1 || f.circuits > maxEnsembleCircuits:
		return nil, badInputf("--circuits must be from 1 to %d, not %d", maxEnsembleCircuits, f.circuits)
	case len(f.ranks) == 0:
		return nil, badInputf("--seed-ranks is empty; give a list, such as 4,64,1024")
	}
	ranks = make([][]uint64, len(problems))
	for i, problem := range problems {
		for _, text := range f.ranks {
			rank, err := parseSeedRank(strings.TrimSpace(text), problem.N())
			if err != nil {
				return nil, err
			}
			ranks[i] = config.AppendNew(ranks[i], rank)
		}
	}
	return ranks, checkPanels(len(problems) * len(f.ranks))
}

func parseSeedRank(text string, n int) (uint64, error) {
	states := uint64(1) << n
	digits, fromTop := strings.CutPrefix(text, "-")
	digits, share := strings.CutPrefix(digits, "1/")
	rank, err := strconv.ParseUint(digits, 10, 64)
	switch {
	case err != nil, rank == 0, fromTop && share:
		return 0, badInputf("--seed-ranks cannot take %q; write a rank as 64, -64 or 1/64", text)
	case fromTop:
		rank = states - min(rank, states)
	case share:
		rank = states / rank
	}
	if rank < 1 || rank > states {
		return 0, badInputf("there is no seed rank %s at n = %d; give --seed-ranks from 1 to %d", text, n, states)
	}
	return rank, nil
}
