package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/qasm"
)

type circuitFlags struct {
	probs         bool
	minP          float64
	shots, repeat int
	qasm          qasm.Dialect
	engine        string
	seed          uint64
	threads       *int
	json          *bool
}

func circuitCommand() *cobra.Command {
	var f circuitFlags
	cmd := &cobra.Command{
		Use:   "circuit PATH",
		Short: "Simulate one circuit file, or write it as OpenQASM",
		Long: `Simulate one circuit file, or write it as OpenQASM. With none of --probs,
--shots and --qasm it takes 100 shots. PATH may be - for standard input.
Bitstrings have variable 0 leftmost. The engines are:
` + describeEngines(),
		Example: `  qips circuit circuit.json --probs --min-p 0.01
  qips circuit circuit.json --shots 100 --repeat 9 --json
  qips circuit circuit.json --qasm 3 > circuit.qasm`,
		Args: cobra.MatchAll(needs("a circuit file"), atMostOne),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.probs, "probs", false, "print the probabilities")
	flags.Float64Var(&f.minP, "min-p", 0, "with --probs, the least `probability` to print")
	flags.IntVar(&f.shots, "shots", usualShots, "`number` of shots to take")
	flags.IntVar(&f.repeat, "repeat", 1, "take the shots this `number` of times, and add the median time")
	qasmFlag(cmd, &f.qasm, "qasm", "write OpenQASM in this `dialect`")
	var engines []string
	for _, engine := range sim.Engines() {
		engines = append(engines, string(engine))
	}
	choiceFlag(cmd, &f.engine, "engine", engines[0], "`engine`", engines)
	flags.Uint64Var(&f.seed, "seed", 1, "random seed of the shots, a whole `number`")
	f.threads, f.json = threadsFlag(cmd), jsonFlag(cmd)
	return cmd
}

func describeEngines() (text string) {
	for _, engine := range sim.Engines() {
		text += fmt.Sprintf("\n  %-12s %s", engine, engine.About())
	}
	return text
}

const usualShots, maxCircuitShots = 100, 100_000_000

func (f *circuitFlags) check(cmd *cobra.Command) error {
	sampling, writing := firstChanged(cmd.Flags(), "shots", "repeat") != "", cmd.Flags().Changed("qasm")
	switch {
	case f.probs && sampling, f.probs && writing, sampling && writing:
		return badInputf("--probs, --qasm and --shots (with --repeat) are different jobs; give one")
	case cmd.Flags().Changed("min-p") && !f.probs:
		return badInputf("--min-p goes with --probs; add that")
	case !(0 <= f.minP && f.minP <= 1):
		return badInputf("--min-p must be from 0 to 1, not %v", f.minP)
	case f.shots < 1 || f.shots > maxCircuitShots:
		return badInputf("--shots must be from 1 to %d, not %d", maxCircuitShots, f.shots)
	case f.repeat < 1:
		return badInputf("--repeat must be at least 1, not %d", f.repeat)
	case writing && !slices.Contains(qasm.Dialects(), f.qasm):
		return badInputf("--qasm must be 2, 3 or braket, not %q", f.qasm)
	}
	return nil
}

func (f *circuitFlags) run(cmd *cobra.Command, path string) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	circuit, err := readCircuit(cmd, path)
	if err != nil {
		return err
	}
	if f.qasm != "" {
		return printQASM(cmd.OutOrStdout(), circuit, f.qasm, *f.json)
	}

	bar := newProgressBar()
	defer bar.clear()
	simulator, err := sim.NewSimulator(circuit.Cost, sim.Options{
		Engine:   sim.Engine(f.engine),
		Threads:  *f.threads,
		Progress: func(done float64) { bar.show(done, "simulating") },
	})
	if err != nil {
		return badInput(adviseIfTooLarge(err, "try "+approximateCircuit+", or --qasm 2 (for a device)"))
	}
	defer simulator.Close()

	f.workload(simulator, circuit).warn(cmd.ErrOrStderr())
	if f.probs {
		return f.listProbabilities(cmd, simulator, circuit, bar)
	}
	shots, seconds, err := f.sample(cmd.Context(), simulator, circuit)
	if bar.clear(); err != nil {
		return err
	}
	if !cmd.Flags().Changed("repeat") {
		seconds = nil
	}
	return f.printCounts(cmd.OutOrStdout(), shots, simulator.Engine(), seconds)
}

const approximateCircuit = "--engine cluster (approximate, at any size)"

// A provenance says what made a result, and how far to trust it.
type provenance struct {
	Engine      sim.Engine `json:"engine"`
	Approximate bool       `json:"approximate,omitzero"`
	Unchecked   bool       `json:"unchecked,omitzero"`
}

// workload estimates the job that the flags ask for.
func (f *circuitFlags) workload(simulator *sim.Simulator, c *sim.Circuit) workload {
	w := workload{what: "this circuit", bytes: simulator.Bytes()}
	if !simulator.Engine().Approximate() {
		w.cheaper = append(w.cheaper, approximateCircuit)
	}
	if f.probs {
		return f.listingWorkload(w, simulator, c.Cost.N())
	}
	w.seconds = float64(f.repeat) * simulator.Estimate(f.shots).Seconds()
	if f.shots > usualShots {
		w.cheaper = append(w.cheaper, fmt.Sprint("--shots ", usualShots))
	}
	if f.repeat > 1 {
		w.cheaper = append(w.cheaper, "--repeat 1")
	}
	return w
}

func adviseIfTooLarge(err error, advice string) error {
	if _, tooLarge := errors.AsType[*sim.MemoryError](err); tooLarge {
		return fmt.Errorf("%w; %s", err, advice)
	}
	return err
}

func readCircuit(cmd *cobra.Command, path string) (circuit *sim.Circuit, err error) {
	err = readInput(cmd, path, "a circuit file", func(source io.Reader, name string) (err error) {
		if circuit, err = sim.ReadCircuit(source); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
	return circuit, err
}

// sample returns the shots, which are the same in each repeat, and the median time.
func (f *circuitFlags) sample(ctx context.Context, simulator *sim.Simulator, c *sim.Circuit) (shots sim.Measurement, seconds *float64, err error) {
	var times []float64
	for range f.repeat {
		start := time.Now()
		if shots, err = simulator.Measure(ctx, c, f.shots, rand.New(rand.NewPCG(f.seed, 0))); err != nil {
			return shots, nil, err
		}
		times = append(times, time.Since(start).Seconds())
	}
	slices.Sort(times)
	return shots, new((times[len(times)/2] + times[(len(times)-1)/2]) / 2), nil
}

func (f *circuitFlags) printCounts(out io.Writer, shots sim.Measurement, engine sim.Engine, seconds *float64) error {
	counts := shots.Counts
	if *f.json {
		byState := make(map[ising.Bits]int, len(counts))
		for _, c := range counts {
			byState[c.Bits] = c.Shots
		}
		return printJSON(out, struct {
			Counts map[ising.Bits]int `json:"counts"`
			provenance
			Seconds *float64 `json:"seconds,omitempty"`
		}{byState, provenance{engine, engine.Approximate(), shots.Unchecked}, seconds})
	}
	w := bufio.NewWriter(out)
	slices.SortStableFunc(counts, func(a, b sim.Count) int { return cmp.Compare(b.Shots, a.Shots) })
	for _, c := range counts {
		fmt.Fprintf(w, "%s  %d\n", c.Bits, c.Shots)
	}
	fmt.Fprintf(w, "%s, %d distinct, engine %s", count(f.shots, "shot"), len(counts), engine.Label())
	if seconds != nil {
		fmt.Fprintf(w, ", median of %s %.4g seconds", count(f.repeat, "repeat"), *seconds)
	}
	if shots.Unchecked {
		fmt.Fprint(w, "; this circuit is ", uncheckedNote)
	}
	fmt.Fprintln(w)
	return w.Flush()
}

func printQASM(out io.Writer, c *sim.Circuit, dialect qasm.Dialect, asJSON bool) error {
	if !asJSON {
		return dialect.Write(out, c)
	}
	var text strings.Builder
	if err := dialect.Write(&text, c); err != nil {
		return err
	}
	size, err := dialect.SizeOf(c)
	if err != nil {
		return err
	}
	return printJSON(out, struct {
		QASM string `json:"qasm"`
		qasm.Size
	}{text.String(), size})
}
