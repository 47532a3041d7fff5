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
	stateDensityBins     = 4096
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
	if err := checkModel(model); err != nil {
		return nil, err
	}
	m := fixed.New(model)
	sampled := model.N() > maxCountedVariables
	var pass energyPass
	if sampled {
		sample, err := sampleEnergies(ctx, m, densitySamplingTerms/(model.N()+2*len(model.J)))
		if err != nil {
			return nil, err
		}
		pass = passOver(sample)
	} else {
		pass = passOverAll(ctx, m, threads)
	}
	low, high, err := pass.extremes()
	if err != nil {
		return nil, err
	}
	d := &StateDensity{Low: m.Float(low), High: m.Float(high), Sampled: sampled}
	if d.Counts, err = pass.histogram(low, high); err != nil {
		return nil, err
	}
	for _, count := range d.Counts {
		d.Total += count
	}
	return d, nil
}

// sampleEnergies draws about as many states as can be afforded, and always the same.
func sampleEnergies(ctx context.Context, m *fixed.Model, affordable int) ([]int64, error) {
	const fewest, most = 100, 200_000
	rng := rand.New(rand.NewPCG(1, 1))
	sample := make([]int64, min(max(affordable, fewest), most))
	for i := range sample {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sample[i] = m.Energy(ising.RandomBits(m.N(), rng))
	}
	return sample, nil
}

// An energyPass folds energies into one or more copies of an accumulator.
type energyPass func(zero []int64, visit func(into, energies []int64)) ([][]int64, error)

func passOver(energies []int64) energyPass {
	return func(zero []int64, visit func(into, energies []int64)) ([][]int64, error) {
		visit(zero, energies)
		return [][]int64{zero}, nil
	}
}

func passOverAll(ctx context.Context, m *fixed.Model, threads int) energyPass {
	scanner := scan.New(m)
	return func(zero []int64, visit func(into, energies []int64)) ([][]int64, error) {
		fresh := func() []int64 { return slices.Clone(zero) }
		return scan.Fold(ctx, scanner, threads, fresh, func(into []int64, _ uint64, energies []int64) { visit(into, energies) })
	}
}

func (pass energyPass) extremes() (low, high int64, err error) {
	ranges, err := pass([]int64{math.MaxInt64, math.MinInt64}, func(ends, energies []int64) {
		ends[0], ends[1] = min(ends[0], slices.Min(energies)), max(ends[1], slices.Max(energies))
	})
	if err != nil {
		return 0, 0, err
	}
	ends := slices.Concat(ranges...)
	return slices.Min(ends), slices.Max(ends), nil
}

func (pass energyPass) histogram(low, high int64) ([]uint64, error) {
	scale := (stateDensityBins - 1) / float64(max(high-low, 1))
	parts, err := pass(make([]int64, stateDensityBins), func(counts, energies []int64) {
		for _, energy := range energies {
			counts[int(float64(energy-low)*scale+0.5)]++
		}
	})
	if err != nil {
		return nil, err
	}
	sums := make([]uint64, stateDensityBins)
	for _, counts := range parts {
		for bin, count := range counts {
			sums[bin] += uint64(count)
		}
	}
	return sums, nil
}
