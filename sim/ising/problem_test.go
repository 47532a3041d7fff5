package ising_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
)

func objective(sense ising.Sense, vartype ising.Vartype) ising.Objective {
	return ising.Objective{
		Sense: sense, Vartype: vartype, Constant: 7, Linear: []float64{-2, -1, 4},
		Quadratic: []ising.Pair{{I: 1, J: 0, Weight: 1}, {I: 1, J: 2, Weight: -5}, {I: 0, J: 1, Weight: 2}},
	}
}

func problem(t *testing.T, def ising.Definition) *ising.Problem {
	t.Helper()
	p, err := ising.NewProblem(def)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEnergyByHand(t *testing.T) {
	m := ising.Model{H: []float64{0.5, 0}, J: []ising.Pair{{I: 0, J: 1, Weight: 2}}}
	for text, want := range map[string]float64{"00": -1.5, "01": 2.5, "10": 1.5, "11": -2.5} {
		if got := m.Energy(bits(t, text)); got != want {
			t.Errorf("E(%s) = %v, want %v", text, got, want)
		}
	}
}

func TestModelRanksStatesAsTheObjectiveDoes(t *testing.T) {
	valueOf110 := map[ising.Vartype]float64{ising.Binary: 7 - 2 - 1 + 3, ising.Spin: 7 - 2 - 1 - 4 + 3 + 5}
	for vartype, want := range valueOf110 {
		for sense, direction := range map[ising.Sense]float64{ising.Minimize: 1, ising.Maximize: -1} {
			p := problem(t, ising.Definition{Objective: objective(sense, vartype)})
			if got := p.Value(bits(t, "110")); got != want {
				t.Errorf("%s %s: Value(110) = %v, want %v", sense, vartype, got, want)
			}
			if direction*(p.ValueAt(1)-p.ValueAt(0)) <= 0 {
				t.Errorf("%s %s: a higher energy is not worse", sense, vartype)
			}
			for index := range uint64(8) {
				b := ising.FromIndex(3, index)
				if got := p.ValueAt(p.Model().Energy(b)); math.Abs(got-p.Value(b)) > 1e-12 {
					t.Errorf("%s %s: %v has value %v but its energy gives %v", sense, vartype, b, p.Value(b), got)
				}
			}
		}
	}
}

func TestModelIsDividedByItsLargestCoefficient(t *testing.T) {
	m := problem(t, ising.Definition{Objective: objective(ising.Minimize, ising.Spin)}).Model()
	wantJ := []ising.Pair{{I: 0, J: 1, Weight: -0.6}, {I: 1, J: 2, Weight: 1}}
	if !slices.Equal(m.H, []float64{0.4, 0.2, -0.8}) || !slices.Equal(m.J, wantJ) {
		t.Errorf("got %v", m)
	}
}

func TestDecimalCutHasNoFields(t *testing.T) {
	o := ising.Objective{Sense: ising.Maximize, Vartype: ising.Binary, Linear: make([]float64, 4)}
	for i, w := range []float64{0.1, 0.2, 0.7} {
		o.Linear[0] += w
		o.Linear[i+1] += w
		o.Quadratic = append(o.Quadratic, ising.Pair{I: 0, J: i + 1, Weight: -2 * w})
	}
	if h := problem(t, ising.Definition{Objective: o}).Model().H; !slices.Equal(h, make([]float64, 4)) {
		t.Errorf("the fields are %v", h)
	}
}

func TestFeasible(t *testing.T) {
	path := []ising.Pair{{I: 0, J: 1}, {I: 2, J: 1}}
	sum := []ising.Constraint{{Terms: []ising.Term{{Variable: 0, Weight: 0.1}, {Variable: 2, Weight: 0.2}}, Equals: 0.3}}
	for _, c := range []struct {
		def  ising.Definition
		want string
	}{
		{ising.Definition{Kind: ising.IndependentSet, Edges: path}, "000 100 010 001 101"},
		{ising.Definition{Kind: ising.Clique, Edges: path}, "000 100 010 110 001 011"},
		{ising.Definition{Constraints: sum}, "101 111"},
	} {
		c.def.Objective = objective(ising.Minimize, ising.Binary)
		p := problem(t, c.def)
		var feasible []string
		for index := range uint64(8) {
			if b := ising.FromIndex(3, index); p.Feasible(b) {
				feasible = append(feasible, b.String())
			}
		}
		if got := strings.Join(feasible, " "); got != c.want {
			t.Errorf("%q: feasible states are %s, want %s", c.def.Kind, got, c.want)
		}
	}
}

func TestBadDefinitionsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*ising.Definition){
		"at least one variable": func(d *ising.Definition) { d.Objective.Linear = nil },
		"finite":                func(d *ising.Definition) { d.Objective.Linear[1] = math.NaN() },
		"two different":         func(d *ising.Definition) { d.Objective.Quadratic[0].I = 3 },
		"min or max":            func(d *ising.Definition) { d.Objective.Sense = "" },
		"labels number 2":       func(d *ising.Definition) { d.Labels = []string{"a", "b"} },
		"control character":     func(d *ising.Definition) { d.Labels = []string{"a", "\x1b[2J", "c"} },
	} {
		def := ising.Definition{Objective: objective(ising.Minimize, ising.Binary)}
		spoil(&def)
		if _, err := ising.NewProblem(def); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}

func TestTermsCountOnlyWhileTheyAgreeWithTheObjective(t *testing.T) {
	// Adding up 10¹⁷a + a − 10¹⁷a + 2b in floats loses the a, which the terms keep.
	def := ising.Definition{
		Objective: ising.Objective{Sense: ising.Minimize, Vartype: ising.Binary, Linear: []float64{0, 2}},
		Terms:     []ising.Pair{{Weight: 1e17}, {Weight: 1}, {Weight: -1e17}, {I: 1, J: 1, Weight: 2}},
	}
	if got := problem(t, def).Value(bits(t, "11")); got != 3 {
		t.Errorf("the terms give %v, want 3", got)
	}
	def.Objective.Linear[1] = 5e6
	if p := problem(t, def); p.Terms != nil || p.Value(bits(t, "11")) != 5e6 {
		t.Errorf("an edited objective gives %v, with the terms %v", p.Value(bits(t, "11")), p.Terms)
	}
}
