package sim_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func stateVector(t testing.TB, c *sim.Circuit, threads int) *sim.Simulator {
	s := must(sim.NewSimulator(c.Cost, sim.Options{Engine: sim.StateVector, Threads: threads}))
	t.Cleanup(s.Close)
	return s
}

// The expected files were confirmed with the npm simulator quantum-circuit.
func TestKnownCircuits(t *testing.T) {
	files := must(filepath.Glob("testdata/*.expected.json"))
	if len(files) == 0 {
		t.Fatal("there are no circuits")
	}
	for _, file := range files {
		var want struct{ Probabilities map[ising.Bits]float64 }
		var c sim.Circuit
		if err := json.Unmarshal(must(os.ReadFile(file)), &want); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(must(os.ReadFile(strings.Replace(file, ".expected", "", 1))), &c); err != nil {
			t.Fatal(err)
		}
		got, textbook := must(stateVector(t, &c, 0).Probabilities(t.Context(), &c)), oracle.Probabilities(&c)
		for state, p := range want.Probabilities {
			if i := state.Index(); !(math.Abs(float64(got[i])-p) < 1e-6 && math.Abs(textbook[i]-p) < 1e-10) {
				t.Fatalf("%s: state %v has %g, and %g in the oracle; want %g", file, state, got[i], textbook[i], p)
			}
		}
	}
}
