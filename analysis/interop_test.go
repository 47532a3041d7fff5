//go:build interop

package analysis_test

import (
	"math"
	"testing"
	"time"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/sampler"
)

// These need the programs that .ci/peers installs.
func TestWholeSearchOnQuantumCircuit(t *testing.T) {
	searchOn(t, "node ../docs/samplers/quantum-circuit.mjs")
}

func TestWholeSearchOnQiskit(t *testing.T) { searchOn(t, "python3 ../docs/samplers/qiskit_sampler.py") }

func searchOn(t *testing.T, command string) {
	t.Parallel()
	program := sampler.New(command, sampler.Options{Timeout: 5 * time.Minute})
	defer program.Close()
	problem, params := must(ising.Family{Graph: "3-rrg", Model: "sk", N: 8, Instance: 1}.Generate()), search.Defaults()
	params.FrontierDepth = 1 // or else the first frontier holds much of so small a space
	s := must(search.New(problem, params, 1, search.Options{Sampler: program}))
	tally := analysis.NewTally(problem, s.Start())
	tally.SetTruth(must(analysis.FindTruth(t.Context(), problem, analysis.TruthOptions{})))
	for r, err := range s.Records(t.Context(), s.Start(), params) {
		tally.Add(must(r, err))
	}
	got := tally.Summary(160)
	top := got.Top[10]
	if got.Circuits != 160 || top.Coverage != 1 || top.HitRate < 0.2 || math.Abs(got.QualificationRate-0.8) > 0.15 {
		t.Errorf("the search gave %+v", got)
	}
}
