package cli

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// listsPeaks reports whether --probs can do without a list of all 2^n states.
func (f *circuitFlags) listsPeaks(simulator *sim.Simulator, n int) bool {
	const quickToList = 20 // qubits
	return simulator.Engine().Approximate() && n > quickToList && f.minP >= sim.RarestListed
}

// listingWorkload adds the list of all probabilities to the simulator's own needs.
func (f *circuitFlags) listingWorkload(w workload, simulator *sim.Simulator, n int) workload {
	const computeSeconds, printSeconds = 8e-9, 5e-7 // a state
	const listBytes, vectorBytes = 4, 8
	states := math.Ldexp(1, n)
	bytes := listBytes*states + float64(w.bytes)
	if simulator.Engine() == sim.LightCone && f.engine != string(sim.LightCone) {
		bytes += vectorBytes * states
	}
	if f.listsPeaks(simulator, n) || bytes > float64(sim.AvailableMemory()) {
		return workload{} // it is quick, or is about to be refused
	}
	printed := min(states, 1/f.minP)
	w.seconds, w.bytes = computeSeconds*states+printSeconds*printed, uint64(bytes)
	if f.minP < sim.RarestListed {
		w.cheaper = append(w.cheaper, "--min-p 0.0001")
	}
	return w
}

func (f *circuitFlags) listProbabilities(
	cmd *cobra.Command, simulator *sim.Simulator, c *sim.Circuit, bar *progressBar,
) error {
	ctx, engine := cmd.Context(), simulator.Engine()
	outcomes, err := f.outcomes(ctx, simulator, c)
	var noShots sim.Measurement
	if err == nil && engine.Approximate() {
		noShots, err = simulator.Measure(ctx, c, 0, rand.New(rand.NewPCG(f.seed, 0)))
	}
	bar.clear()
	if err != nil {
		return adviseIfTooLarge(err, "try --shots 100, or --engine cluster --min-p 0.0001 (approximate, at any size)")
	}
	if engine.Approximate() && !*f.json {
		note := "qips: these probabilities are from the engine " + engine.Label()
		if noShots.Unchecked {
			note += "; this circuit is " + uncheckedNote
		}
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	from := provenance{engine, engine.Approximate(), noShots.Unchecked}
	return f.printProbabilities(ctx, cmd.OutOrStdout(), outcomes, from)
}

// outcomes returns those at or above --min-p, in bitstring order.
func (f *circuitFlags) outcomes(
	ctx context.Context, simulator *sim.Simulator, c *sim.Circuit,
) (iter.Seq[sim.Outcome], error) {
	n := c.Cost.N()
	if f.listsPeaks(simulator, n) {
		peaks, err := simulator.Likeliest(ctx, c, f.minP)
		slices.SortFunc(peaks, func(a, b sim.Outcome) int { return a.Bits.Compare(b.Bits) })
		return slices.Values(peaks), err
	}
	all, err := simulator.Probabilities(ctx, c)
	return func(yield func(sim.Outcome) bool) {
		for position := range uint64(len(all)) {
			index := bits.Reverse64(position) >> (64 - n)
			if all[index] < float32(f.minP) {
				continue
			}
			if !yield(sim.Outcome{Bits: ising.FromIndex(n, index), Probability: float64(all[index])}) {
				return
			}
		}
	}, err
}

// printProbabilities streams its output, which can be far larger than memory.
func (f *circuitFlags) printProbabilities(
	ctx context.Context, out io.Writer, outcomes iter.Seq[sim.Outcome], from provenance,
) error {
	opening, entry, separator, closing := "", "%s  %v\n", "", ""
	if *f.json {
		opening, entry, separator, closing = `{"probabilities":{`, `"%s":%v`, ",", "}}\n"
	}
	if *f.json && from.Approximate {
		object, _ := json.Marshal(from) // it has nothing that can fail
		closing = "}," + string(object[1:]) + "\n"
	}
	w := bufio.NewWriter(out)
	w.WriteString(opening)
	before := ""
	for o := range outcomes {
		if _, err := fmt.Fprintf(w, before+entry, o.Bits, float32(o.Probability)); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
		before = separator
	}
	w.WriteString(closing)
	return w.Flush()
}
