//go:build interop && unix

// These tests run exported circuits on simulators that other people wrote. .ci/peers installs them.

package sampler_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/qasm"
	"github.com/qips-explorer/qips/sim/sampler"
)

const adapters = "../../docs/samplers/"

func adapter(t *testing.T, command string, dialect qasm.Dialect) *sampler.Program {
	t.Parallel()
	p := sampler.New(command, sampler.Options{QASM: dialect, Timeout: 5 * time.Minute})
	t.Cleanup(p.Close)
	return p
}

// checkShots compares a program's shots of a circuit file with its known probabilities.
func checkShots(t *testing.T, program *sampler.Program, path string, shots int) {
	var circuit sim.Circuit
	var known struct{ Probabilities map[ising.Bits]float64 }
	for name, value := range map[string]any{path + ".json": &circuit, path + ".expected.json": &known} {
		if err := json.Unmarshal(must(os.ReadFile(name)), value); err != nil {
			t.Fatal(err)
		}
	}
	seen := map[ising.Bits]float64{}
	for _, count := range must(program.Sample(t.Context(), &circuit, shots, rand.New(rand.NewPCG(1, 1)))) {
		seen[count.Bits] = float64(count.Shots)
	}
	// Rare states share bin 0, which the likeliest state joins to keep it large.
	observed, expected, likeliest := []float64{0}, []float64{0}, 0.0
	for _, p := range known.Probabilities {
		likeliest = max(likeliest, p)
	}
	for state, p := range known.Probabilities {
		if due := p * float64(shots); due < 10 || p == likeliest {
			observed[0], expected[0] = observed[0]+seen[state], expected[0]+due
		} else {
			observed, expected = append(observed, seen[state]), append(expected, due)
		}
	}
	if len(observed) == 1 && seen[must(ising.ParseBits("11110"))] != float64(shots) {
		t.Errorf("%s: the canonical circuit gave %v", path, seen)
	}
	// The bound is loose because qsharp-lang takes no seed.
	if p := (distuv.ChiSquared{K: float64(max(len(observed)-1, 1))}).Survival(stat.ChiSquare(observed, expected)); !(p > 1e-6) {
		t.Errorf("%s: the shots do not follow the probabilities: p = %g", path, p)
	}
}

const circuits = "../testdata/"

func checkEveryCircuit(t *testing.T, program *sampler.Program) {
	paths := must(filepath.Glob(circuits + "*.expected.json"))
	if len(paths) == 0 {
		t.Fatal("there are no circuits")
	}
	for _, path := range paths {
		checkShots(t, program, strings.TrimSuffix(path, ".expected.json"), 100_000)
	}
}

func TestVersion2OnQuantumCircuit(t *testing.T) {
	checkEveryCircuit(t, adapter(t, "node "+adapters+"quantum-circuit.mjs", qasm.Version2))
}

func TestVersion2OnQiskit(t *testing.T) {
	checkEveryCircuit(t, adapter(t, "python3 "+adapters+"qiskit_sampler.py", qasm.Version2))
}

func TestBothVersionsOnAer(t *testing.T) {
	for _, dialect := range []qasm.Dialect{qasm.Version2, qasm.Version3} {
		t.Run(string(dialect), func(t *testing.T) { checkEveryCircuit(t, adapter(t, "python3 testdata/aer.py", dialect)) })
	}
}

func TestVersion3OnQSharp(t *testing.T) {
	program := adapter(t, "node "+adapters+"qsharp.mjs", qasm.Version3)
	for name, shots := range map[string]int{"canonical-5": 20, "wide-angles-3": 600, "typical-3rrg-10": 300} {
		checkShots(t, program, circuits+name, shots)
	}
}

func onIBM(release, backend string) string {
	return "python3 testdata/ibm_stand_in.py " + release + " " + adapters + "ibm_runtime.py " + backend
}

// Routing moves the qubits about, and the bits must still come back in their places.
func TestIBMsAdapterOnAStandIn(t *testing.T) {
	for _, release := range []string{"old", "new"} {
		t.Run(release, func(t *testing.T) { checkEveryCircuit(t, adapter(t, onIBM(release, "line"), qasm.Version2)) })
	}
}

func TestIBMsAdapterCancelsItsJobOnAStandIn(t *testing.T) {
	t.Parallel()
	// The job's id goes to standard output as well, which tells when there is one to cancel.
	command := onIBM("new", "queued") + " 2>&1 | (trap '' TERM; tee /dev/stderr)"
	ctx, interrupt := context.WithCancel(t.Context())
	var said string
	program := sampler.New(command, sampler.Options{
		Timeout: 5 * time.Minute, Logged: func(string) { interrupt() }, Interrupted: func(words string) { said = words },
	})
	defer program.Close()
	if _, err := sample(ctx, program); !errors.Is(err, context.Canceled) || !strings.Contains(said, "has cancelled d1a2") {
		t.Errorf("the error is %v, and it said %q", err, said)
	}
}
