package ising_test

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/qips-explorer/qips/sim/ising"
)

func generate(t *testing.T, name string, n, instance int) *ising.Problem {
	t.Helper()
	family, err := ising.NamedFamily(name, n, instance)
	if err != nil {
		t.Fatal(err)
	}
	p, err := family.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// degreeCounts says how many vertices have each degree.
func degreeCounts(m ising.Model) map[int]int {
	counts := map[int]int{}
	for _, neighbours := range m.Neighbours() {
		counts[len(neighbours)]++
	}
	return counts
}

func TestGraphDegrees(t *testing.T) {
	for _, c := range []struct {
		graph string
		n     int
		want  map[int]int
	}{
		{"complete", 1, map[int]int{0: 1}},
		{"complete", 9, map[int]int{8: 9}},
		{"ring", 2, map[int]int{1: 2}},
		{"ring", 24, map[int]int{2: 24}},
		{"square", 24, map[int]int{3: 6, 4: 18}},
		{"triangular", 24, map[int]int{4: 8, 6: 16}},
	} {
		if got := degreeCounts(generate(t, c.graph+":sk", c.n, 1).Model()); !maps.Equal(got, c.want) {
			t.Errorf("%s n=%d has degrees %v, want %v", c.graph, c.n, got, c.want)
		}
	}
}

func TestEveryRegularGraphIsRegular(t *testing.T) {
	for n := 2; n <= 20; n++ {
		for degree := 1; degree < n; degree++ {
			want := map[int]int{degree: n}
			if n*degree%2 == 1 {
				want = map[int]int{degree: n - 1, degree - 1: 1}
			}
			if got := degreeCounts(generate(t, strconv.Itoa(degree)+"-rrg:maxcut", n, 1).Model()); !maps.Equal(got, want) {
				t.Errorf("%d-rrg n=%d has degrees %v, want %v", degree, n, got, want)
			}
		}
	}
}

func TestCouplingDistributions(t *testing.T) {
	logNormalSD := math.Sqrt((math.E - 1) * math.E)
	for _, c := range []struct {
		model             string
		mean, sd, fieldSD float64
	}{
		{"70a30f", -0.4, math.Sqrt(0.84), 0},
		{"70a30f-gqd", -0.4, math.Sqrt(0.88), 0.02},
		{"ewqd", -1, 1, 0},
		{"sk", 0, 1, 1},
		{"maxcut", -0.5, 0, 0},
		{"maxcut-ln", -math.Sqrt(math.E) / 2, logNormalSD / 2, 0},
		{"mis", -1.5, 0, 0},
	} {
		m := generate(t, "ring:"+c.model, 20_000, 1).Model()
		var weights []float64
		for _, coupling := range m.J {
			weights = append(weights, coupling.Weight)
		}
		mean, sd := stat.MeanStdDev(weights, nil)
		if fieldSD := stat.StdDev(m.H, nil); math.Abs(mean-c.mean) > 0.03 || math.Abs(sd-c.sd) > 0.1*c.sd || math.Abs(fieldSD-c.fieldSD) > 0.05*c.fieldSD {
			t.Errorf("%s: J is %.3f ± %.3f and h is ± %.3f, want %+v", c.model, mean, sd, fieldSD, c)
		}
	}
}

// At odd n one vertex lacks an edge, and its field must allow for that.
func TestIndependentSetEnergyCountsVerticesAndConflicts(t *testing.T) {
	p := generate(t, "mis3", 7, 1)
	empty := p.Value(ising.FromIndex(7, 0))
	for index := range uint64(1 << 7) {
		b := ising.FromIndex(7, index)
		want := -float64(strings.Count(b.String(), "1"))
		for _, e := range p.Edges {
			if b.At(e.I) && b.At(e.J) {
				want += 6
			}
		}
		if got := p.Value(b) - empty; got != want {
			t.Fatalf("%v lies %v above the empty set, want %v", b, got, want)
		}
	}
}

func TestWeightedIndependentSetPenalty(t *testing.T) {
	p := generate(t, "ring:mis-ln", 12, 1)
	empty := ising.FromIndex(12, 0)
	var heaviest float64
	for i := range 12 {
		heaviest = max(heaviest, p.Value(empty)-p.Value(empty.Flip(i)))
	}
	if penalty := -4 * p.Model().J[0].Weight; math.Abs(penalty-heaviest-5) > 1e-9 {
		t.Errorf("the penalty is %v and the heaviest vertex %v", penalty, heaviest)
	}
}

func TestInstancesRepeatAndDiffer(t *testing.T) {
	for _, name := range ising.FamilyNames() {
		first, again, other := generate(t, name, 18, 1), generate(t, name, 18, 1), generate(t, name, 18, 2)
		if !slices.Equal(first.Model().J, again.Model().J) || slices.Equal(first.Model().J, other.Model().J) {
			t.Errorf("%s: instance 1 must repeat, and differ from instance 2", name)
		}
		if first.Family.Name() != name {
			t.Errorf("%s calls itself %s", name, first.Family.Name())
		}
	}
}

func TestImpossibleFamiliesAreRefused(t *testing.T) {
	for want, family := range map[string]ising.Family{
		"at least 4 vertices": {Graph: "3-rrg", Model: "sk", N: 3, Instance: 1},
		"try 21":              {Graph: "square", Model: "sk", N: 20, Instance: 1},
		"past the limit":      {Graph: "complete", Model: "sk", N: 100_000, Instance: 1},
		"no graph":            {Graph: "0-rrg", Model: "sk", N: 4, Instance: 1},
		"no coupling model":   {Graph: "ring", Model: "potts", N: 4, Instance: 1},
		"numbered from 1":     {Graph: "ring", Model: "sk", N: 4},
	} {
		if _, err := family.Generate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error about %q", family, err, want)
		}
	}
}
