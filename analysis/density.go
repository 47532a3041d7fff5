package analysis

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/scan"
	"github.com/qips-explorer/qips/sim/ising"
)

const (
	densityBins          = 4096
	maxCountedVariables  = 28
	densitySamplingTerms = 100_000_000 // about half a second
)

// A StateDensity is a histogram of a model's energies: its density of states.
type StateDensity struct {
	Low, High float64  // the least and greatest energy counted
	Counts    []uint64 // in equal bins, the first centred on Low and the last on High
	Total     uint64
	Sampled   bool // the states counted are a uniform sample instead of all of them
}

// Energy returns the energy at the centre of a bin.
func (d *StateDensity) Energy(bin int) float64 {
	return d.Low + (d.High-d.Low)*float64(bin)/float64(len(d.Counts)-1)
}

// FindStateDensity counts every state of a model of up to 28 variables, and a
// fixed uniform sample of any larger one. Threads of 0 means all cores.
func FindStateDensity(ctx context.Context, model ising.Model, threads int) (*StateDensity, error) {
	m := fixed.New(model)
	sampled := model.N() > maxCountedVariables
	var sample []int64
	var scanner *scan.Scanner
	if !sampled {
		scanner = scan.New(m)
	} else {
		rng := rand.New(rand.NewPCG(1, 1))
		for range min(max(densitySamplingTerms/(model.N()+2*len(model.J)), 100), 200_000) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			sample = append(sample, m.Energy(ising.RandomBits(model.N(), rng)))
		}
	}
	// pass folds every energy into copies of the given accumulator.
	pass := func(zero []int64, visit func(into, energies []int64)) ([][]int64, error) {
		if sampled {
			visit(zero, sample)
			return [][]int64{zero}, nil
		}
		fresh := func() []int64 { return slices.Clone(zero) }
		return scan.Fold(ctx, scanner, threads, fresh, func(into []int64, _ uint64, energies []int64) { visit(into, energies) })
	}

	ranges, err := pass([]int64{math.MaxInt64, math.MinInt64}, func(ends, energies []int64) {
		ends[0], ends[1] = min(ends[0], slices.Min(energies)), max(ends[1], slices.Max(energies))
	})
	if err != nil {
		return nil, err
	}
	ends := slices.Concat(ranges...)
	low, high := slices.Min(ends), slices.Max(ends)
	scale := (densityBins - 1) / float64(max(high-low, 1))
	parts, err := pass(make([]int64, densityBins), func(counts, energies []int64) {
		for _, energy := range energies {
			counts[int(float64(energy-low)*scale+0.5)]++
		}
	})
	if err != nil {
		return nil, err
	}
	d := &StateDensity{Low: m.Float(low), High: m.Float(high), Counts: make([]uint64, densityBins), Sampled: sampled}
	for _, counts := range parts {
		for bin, count := range counts {
			d.Counts[bin] += uint64(count)
			d.Total += uint64(count)
		}
	}
	return d, nil
}
