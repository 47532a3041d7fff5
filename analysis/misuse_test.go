package analysis_test

import (
	"context"
	"io"
	"iter"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/analysis/diagnose/scenario"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/sim/qasm"
)

func errOf[T any](_ T, err error) error { return err }

func firstError(records iter.Seq2[*search.Record, error]) error {
	for _, err := range records {
		return err
	}
	return nil
}

// refuses requires an error, where a panic fails only this case.
func refuses(t *testing.T, name string, call func() error) {
	t.Helper()
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("%s panics: %v", name, cause)
		}
	}()
	if err := call(); err == nil || strings.Contains(err.Error(), "internal error") {
		t.Errorf("%s gives %v", name, err)
	}
}

func TestUnusableProblemsAreRefused(t *testing.T) {
	ctx, params, good := t.Context(), search.Defaults(), family("sk", 6, 1)
	s := must(search.New(good, params, 1, search.Options{}))
	defer s.Close()
	records := []*search.Record{must(s.Step(ctx, s.Start(), params))}
	path := filepath.Join(t.TempDir(), "run.jsonl")
	for kind, p := range map[string]*ising.Problem{"nil": nil, "zero": {}, "literal": {Definition: good.Definition}} {
		header := recording.Header{Problem: p, Start: s.Start()}
		ensemble := analysis.EnsembleOptions{SeedRank: 1, Circuits: 1}
		for name, call := range map[string]func() error{
			"search.New":        func() error { return errOf(search.New(p, params, 1, search.Options{})) },
			"search.Solve":      func() error { return errOf(search.Solve(ctx, p)) },
			"problemfile.Write": func() error { return errOf(problemfile.Write(io.Discard, p, "lp")) },
			"WriteCSV":          func() error { return problemfile.Solutions{Problem: p}.WriteCSV(io.Discard) },
			"WriteJSON":         func() error { return problemfile.Solutions{Problem: p}.WriteJSON(io.Discard) },
			"recording.Create":  func() error { return errOf(recording.Create(path, header, true)) },
			"FindTruth":         func() error { return errOf(analysis.FindTruth(ctx, p, analysis.TruthOptions{})) },
			"BestKnownTruth":    func() error { return errOf(analysis.BestKnownTruth(p, ising.Bits{})) },
			"RunEnsemble":       func() error { return errOf(analysis.RunEnsemble(ctx, p, params, 1, ensemble)) },
			"field.WriteCSV":    func() error { return field.WriteCSV(io.Discard, p, slices.Values(records)) },
			"NewTrial":          func() error { return errOf(diagnose.NewTrial(p, records, diagnose.Alarm{})) },
			"Race":              func() error { return errOf(sweep.Race{Problem: p}.Run(ctx)) },
			"Comparison":        func() error { return errOf(tune.Comparison{Trials: tune.Trials{Problem: p}}.Run(ctx)) },
		} {
			refuses(t, name+" of a "+kind+" problem", call)
		}
	}
}

func TestUnusableStatesAreRefused(t *testing.T) {
	ctx, params := t.Context(), search.Defaults()
	s := must(search.New(family("sk", 6, 1), params, 1, search.Options{}))
	defer s.Close()
	other := must(search.New(family("sk", 7, 1), params, 1, search.Options{}))
	path := filepath.Join(t.TempDir(), "run.jsonl")
	for kind, state := range map[string]*search.State{"nil": nil, "zero": {}, "foreign": other.Start()} {
		header := recording.Header{Problem: s.Problem(), Start: state}
		for name, call := range map[string]func() error{
			"Step":             func() error { return errOf(s.Step(ctx, state, params)) },
			"Records":          func() error { return firstError(s.Records(ctx, state, params)) },
			"Estimate":         func() error { return errOf(s.Estimate(state, params)) },
			"drive's Step":     func() error { return errOf(drive.New(s, drive.Options{}).Step(ctx, state, nil)) },
			"drive's Records":  func() error { return firstError(drive.New(s, drive.Options{}).Records(ctx, state, nil)) },
			"recording.Create": func() error { return errOf(recording.Create(path, header, true)) },
		} {
			refuses(t, name+" from a "+kind+" state", call)
		}
	}
}

func TestNilAndZeroArgumentsAreRefused(t *testing.T) {
	ctx, params, p, rng := t.Context(), search.Defaults(), family("sk", 6, 1), rand.New(rand.NewPCG(1, 1))
	s := must(search.New(p, params, 1, search.Options{}))
	defer s.Close()
	record, short := must(s.Step(ctx, s.Start(), params)), []ising.Bits{ising.FromIndex(5, 0)}
	circuit, simulator := s.Circuit(record), must(sim.NewSimulator(p.Model(), sim.Options{}))
	defer simulator.Close()
	probe := analysis.NewProbe(s, nil, 1)
	defer probe.Close()
	writer := must(recording.Create(filepath.Join(t.TempDir(), "r"), recording.Header{Problem: p, Start: s.Start()}, true))
	defer writer.Close()
	shortProposals := func(_ context.Context, _ ising.Bits, shots int, _ *rand.Rand) ([]ising.Bits, error) {
		return make([]ising.Bits, shots), nil
	}
	proposing := must(search.New(p, params, 1, search.Options{Proposer: shortProposals}))
	ragged := ising.Model{H: []float64{0}, J: []ising.Pair{{I: 0, J: 3, Weight: 1}}}
	var noContext context.Context
	for name, call := range map[string]func() error{
		"New, zero Params":      func() error { return errOf(search.New(p, search.Params{}, 1, search.Options{})) },
		"Step, zero Params":     func() error { return errOf(s.Step(ctx, s.Start(), search.Params{})) },
		"Records, zero Params":  func() error { return firstError(s.Records(ctx, s.Start(), search.Params{})) },
		"Step, no context":      func() error { return errOf(s.Step(noContext, s.Start(), params)) },
		"Step, zero Search":     func() error { return errOf(new(search.Search).Step(ctx, s.Start(), params)) },
		"Step, nil Search":      func() error { return errOf((*search.Search)(nil).Step(ctx, s.Start(), params)) },
		"short proposals":       func() error { return errOf(proposing.Step(ctx, proposing.Start(), params)) },
		"drive, nil Search":     func() error { return errOf(drive.New(nil, drive.Options{}).Step(ctx, s.Start(), nil)) },
		"Append":                func() error { return writer.Append(nil) },
		"Append, zero":          func() error { return writer.Append(new(search.Record)) },
		"recording.Read":        func() error { return errOf(recording.Read(nil, "")) },
		"problemfile.Read":      func() error { return errOf(problemfile.Read(nil, "", problemfile.Options{})) },
		"Write, no writer":      func() error { return errOf(problemfile.Write(nil, p, "lp")) },
		"CSV, no writer":        func() error { return problemfile.Solutions{Problem: p}.WriteCSV(nil) },
		"JSON, no writer":       func() error { return problemfile.Solutions{Problem: p}.WriteJSON(nil) },
		"short solutions":       func() error { return problemfile.Solutions{Problem: p, States: short}.WriteCSV(io.Discard) },
		"NewProblem":            func() error { return errOf(ising.NewProblem(ising.Definition{})) },
		"Generate":              func() error { return errOf(ising.Family{}.Generate()) },
		"NewSimulator":          func() error { return errOf(sim.NewSimulator(ising.Model{}, sim.Options{})) },
		"NewSimulator, ragged":  func() error { return errOf(sim.NewSimulator(ragged, sim.Options{})) },
		"Sample":                func() error { return errOf(simulator.Sample(ctx, nil, 1, rng)) },
		"Sample, zero":          func() error { return errOf(simulator.Sample(ctx, new(sim.Circuit), 1, rng)) },
		"Sample, no generator":  func() error { return errOf(simulator.Sample(ctx, circuit, 1, nil)) },
		"Probabilities":         func() error { return errOf(simulator.Probabilities(ctx, nil)) },
		"ProbabilitiesOf":       func() error { return errOf(simulator.ProbabilitiesOf(ctx, circuit, short)) },
		"Truncated":             func() error { return errOf(sim.Truncated(simulator).Sample(ctx, nil, 1, rng)) },
		"ReadCircuit":           func() error { return errOf(sim.ReadCircuit(nil)) },
		"qasm.Write":            func() error { return qasm.Write(io.Discard, nil, 2) },
		"qasm.Write, no writer": func() error { return qasm.Write(nil, circuit, 2) },
		"qasm.SizeOf":           func() error { return errOf(qasm.SizeOf(nil)) },
		"FindTruth, no context": func() error { return errOf(analysis.FindTruth(noContext, p, analysis.TruthOptions{})) },
		"BestKnownTruth":        func() error { return errOf(analysis.BestKnownTruth(p, short...)) },
		"FindRanks":             func() error { return errOf(analysis.FindRanks(ctx, ising.Model{}, analysis.RankOptions{})) },
		"FindRanks, ragged":     func() error { return errOf(analysis.FindRanks(ctx, ragged, analysis.RankOptions{})) },
		"FindStateDensity":      func() error { return errOf(analysis.FindStateDensity(ctx, ising.Model{}, 1)) },
		"RunEnsemble":           func() error { return errOf(analysis.RunEnsemble(ctx, p, params, 1, analysis.EnsembleOptions{})) },
		"Pattern":               func() error { return errOf(probe.Pattern(ctx, nil)) },
		"ApproximatePattern":    func() error { return errOf(probe.ApproximatePattern(ctx, nil)) },
		"probe, no record":      func() error { return errOf(probe.Probabilities(ctx, nil, nil)) },
		"probe, short":          func() error { return errOf(probe.Probabilities(ctx, record, short)) },
		"field.WriteCSV":        func() error { return field.WriteCSV(io.Discard, p, slices.Values([]*search.Record{nil})) },
		"Try":                   func() error { return errOf(diagnose.Try(ctx, nil, nil, diagnose.Alarm{})) },
		"Scenario":              func() error { return scenario.All()[0].Apply(nil) },
		"Prepare":               func() error { return errOf(sweep.Prepare(ctx, t.TempDir(), sweep.Plan{}, sweep.Options{})) },
		"sweep.Load":            func() error { return errOf(sweep.Load(ctx, nil, "")) },
		"Blame":                 func() error { return errOf(tune.Blame{}.Run(ctx)) },
		"Check":                 func() error { return device.NewCheck(nil, 0).Add(ctx, record) },
		"ReadCSV":               func() error { return errOf(audit.ReadCSV(nil)) },
		"Audit":                 func() error { return errOf(new(audit.Trace).Audit(ctx, params)) },
		"Scan":                  func() error { return errOf(tune.Scan{}.Run(ctx)) },
		"Tuning":                func() error { return errOf(tune.Tuning{}.Run(ctx)) },
	} {
		refuses(t, name, call)
	}
}
