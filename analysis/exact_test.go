package analysis_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// A typed number keeps its text, so that the oracle never sees a float.
type typed string

func (t typed) exact() *big.Rat {
	value, _ := new(big.Rat).SetString(string(t))
	return value
}

// A program is an LP model over integers, judged by brute force in fractions.
type program struct {
	maximize     bool
	lower, upper []int
	terms        []programTerm
	rows         []programRow
}

type programTerm struct {
	i, j   int // j is −1 in a linear term
	weight typed
}

type programRow struct {
	weights  []typed
	relation string
	limit    typed
}

func (p program) lp() string {
	text := map[bool]string{false: "Minimize", true: "Maximize"}[p.maximize] + "\n obj:"
	for _, t := range p.terms {
		if t.j < 0 {
			text += fmt.Sprintf(" + %s x%d", t.weight, t.i)
		} else {
			text += fmt.Sprintf(" + [ %s x%d*x%d + %[1]s x%[2]d*x%[3]d ]/2", t.weight, t.i, t.j)
		}
	}
	text += "\nSubject To\n"
	for _, r := range p.rows {
		for i, weight := range r.weights {
			text += fmt.Sprintf(" + %s x%d", weight, i)
		}
		text += fmt.Sprintf(" %s %s\n", r.relation, r.limit)
	}
	bounds, names := "Bounds\n", "Generals\n"
	for i := range p.lower {
		bounds, names = bounds+fmt.Sprintf(" %d <= x%d <= %d\n", p.lower[i], i, p.upper[i]), names+fmt.Sprint(" x", i)
	}
	return text + bounds + names + "\nEnd\n"
}

func (p program) dict() string {
	var items []string
	for _, t := range p.terms {
		j := t.j
		if j < 0 {
			j = t.i
		}
		items = append(items, fmt.Sprintf("(%d, %d, %s)", t.i, j, t.weight))
	}
	return "Q = [" + strings.Join(items, ", ") + "]"
}

func weighted(weights []typed, x []int) *big.Rat {
	sum := new(big.Rat)
	for i, weight := range weights {
		sum.Add(sum, new(big.Rat).Mul(weight.exact(), big.NewRat(int64(x[i]), 1)))
	}
	return sum
}

func (p program) judge(x []int) (value *big.Rat, feasible bool) {
	var weights []typed
	var products []int
	for _, t := range p.terms {
		weights, products = append(weights, t.weight), append(products, x[t.i])
		if t.j >= 0 {
			products[len(products)-1] *= x[t.j]
		}
	}
	return weighted(weights, products), !slices.ContainsFunc(p.rows, func(r programRow) bool {
		side := weighted(r.weights, x).Cmp(r.limit.exact())
		return side > 0 && r.relation != ">=" || side < 0 && r.relation != "<="
	})
}

// feasibleValues returns the value of every feasible assignment, the best first.
func (p program) feasibleValues() (values []*big.Rat) {
	for x := slices.Clone(p.lower); ; {
		if value, feasible := p.judge(x); feasible {
			values = append(values, value)
		}
		i := 0
		for ; i < len(x) && x[i] == p.upper[i]; i++ {
			x[i] = p.lower[i]
		}
		if i == len(x) {
			break
		}
		x[i]++
	}
	slices.SortFunc(values, (*big.Rat).Cmp)
	if p.maximize {
		slices.Reverse(values)
	}
	return values
}

// randomProgram has weights from 10⁻⁹ to 10¹², often alike or opposite, so that the small ones decide.
func randomProgram(rng *rand.Rand, integers bool, rows int) program {
	n := 3 + rng.IntN(4)
	var drawn []typed
	weight := func() typed {
		if len(drawn) > 0 && rng.IntN(3) == 0 {
			return typed(strings.TrimPrefix([]string{"", "-"}[rng.IntN(2)]+string(drawn[rng.IntN(len(drawn))]), "--"))
		}
		digits := 1 + rng.IntN(7)
		mantissa := rng.IntN(2*int(math.Pow10(digits))) - int(math.Pow10(digits))
		drawn = append(drawn, typed(fmt.Sprintf("%de%d", mantissa, rng.IntN(22)-9-digits)))
		return drawn[len(drawn)-1]
	}
	p, planted := program{maximize: rng.IntN(2) == 0}, make([]int, n)
	for i := range n {
		lower, upper := 0, 1
		if integers && i < 2 {
			lower = rng.IntN(7) - 3
			upper = lower + rng.IntN(7)
		}
		p.lower, p.upper, planted[i] = append(p.lower, lower), append(p.upper, upper), lower+rng.IntN(upper-lower+1)
		p.terms = append(p.terms, programTerm{i, -1, weight()})
	}
	for range rng.IntN(2 * n) {
		p.terms = append(p.terms, programTerm{rng.IntN(n), rng.IntN(n+1) - 1, weight()})
	}
	for range rows {
		r := programRow{relation: []string{"<=", "<=", ">=", "="}[rng.IntN(4)]}
		size, exponent := int(math.Pow10(1+rng.IntN(9))), rng.IntN(13)-9
		for range n {
			r.weights = append(r.weights, typed(fmt.Sprintf("%de%d", rng.IntN(size)-rng.IntN(2)*size/3, exponent)))
		}
		limit := weighted(r.weights, planted)
		if rng.IntN(3) == 0 { // which may leave nothing feasible
			limit.Add(limit, typed(fmt.Sprintf("%de%d", rng.IntN(3)-1, exponent)).exact())
		}
		r.limit = typed(limit.FloatString(9))
		p.rows = append(p.rows, r)
	}
	return p
}

func (p program) check(t *testing.T, problem *ising.Problem, text string) {
	t.Helper()
	want := p.feasibleValues()
	valueOf := func(state ising.Bits) (*big.Rat, bool) {
		x := make([]int, len(p.lower))
		for _, v := range problem.Values(state) {
			var i int
			fmt.Sscan(strings.TrimPrefix(v.Label, "x"), &i)
			x[i] = int(v.Value)
		}
		return p.judge(x)
	}
	listed, basis, err := analysis.FindFeasible(t.Context(), problem, analysis.TruthOptions{K: 8})
	if err != nil || basis != analysis.Exact || len(listed) != min(len(want), 8) {
		t.Fatalf("%d feasible solutions, %s, %v; want %d in\n%s", len(listed), basis, err, len(want), text)
	}
	for rank, state := range listed {
		value, feasible := valueOf(state)
		rounded, _ := want[rank].Float64()
		if !feasible || value.Cmp(want[rank]) != 0 || problem.Value(state) != rounded {
			t.Fatalf("rank %d is worth %s and reported as %v, want %s, in\n%s",
				rank+1, value, problem.Value(state), want[rank], text)
		}
	}
	truth, err := analysis.FindTruth(t.Context(), problem, analysis.TruthOptions{K: 3})
	if err != nil || truth.Basis() != analysis.Exact {
		t.Fatalf("no exact truth (%v) for\n%s", err, text)
	}
	value, feasible := valueOf(truth.At(1).Bits)
	if feasible != (want != nil) || feasible != problem.Feasible(truth.At(1).Bits) {
		t.Fatalf("the optimum's feasibility is %t in\n%s", feasible, text)
	}
	optima := slices.IndexFunc(append(want, nil), func(v *big.Rat) bool { return v == nil || v.Cmp(want[0]) != 0 })
	if feasible && (value.Cmp(want[0]) != 0 || truth.Optima() != uint64(optima)) {
		t.Fatalf("%d optima worth %s, want %d worth %s, in\n%s", truth.Optima(), value, optima, want[0], text)
	}
}

func TestOptimaAgreeWithBruteForceInFractions(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(20, 1)), 0
	const trials = 900
	for trial := range trials {
		p := randomProgram(rng, trial%3 == 1, min(trial%3, 1)*(1+rng.IntN(2)))
		text, opts := p.lp(), problemfile.Options{}
		if p.rows == nil && trial%2 == 0 {
			text, opts.Format, opts.Sense = p.dict(), "coo", map[bool]ising.Sense{true: ising.Maximize}[p.maximize]
		}
		problem, err := problemfile.Read(strings.NewReader(text), "model", opts)
		if err != nil && p.feasibleValues() == nil { // presolve has found that out
			refused++
			continue
		}
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		p.check(t, problem, text)
	}
	if refused > trials/20 {
		t.Errorf("%d of the programs were refused, which leaves too few", refused)
	}
}

// The oracle is dynamic programming over the value, so the weights can be as large as prices are.
func TestKnapsacksWithLargeWeightsAtTheLimitOfEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(20, 2))
	for _, n := range []int{12, 24, 36} {
		p := program{
			maximize: true, lower: make([]int, n), upper: slices.Repeat([]int{1}, n),
			rows: []programRow{{relation: "<="}},
		}
		lightest, capacity := []int{0}, 0
		for i := range n {
			value, weight := 10+rng.IntN(990), 500_000+rng.IntN(500_000)
			p.terms = append(p.terms, programTerm{i, -1, typed(fmt.Sprint(value))})
			p.rows[0].weights, capacity = append(p.rows[0].weights, typed(fmt.Sprint(weight))), capacity+weight/2
			lightest = append(lightest, slices.Repeat([]int{1 << 50}, value)...)
			for total := len(lightest) - 1; total >= value; total-- {
				lightest[total] = min(lightest[total], lightest[total-value]+weight)
			}
		}
		p.rows[0].limit = typed(fmt.Sprint(capacity))
		want := len(lightest) - 1
		for lightest[want] > capacity {
			want--
		}
		truth, err := analysis.FindTruth(t.Context(), readProblem(t, p.lp()), analysis.TruthOptions{})
		if err != nil || truth.Basis() != analysis.Exact || truth.At(1).Objective != float64(want) {
			t.Errorf("%d items: got %v (%s, %v), want exactly %d", n, truth.At(1), truth.Basis(), err, want)
		}
	}
}

func readProblem(t *testing.T, text string) *ising.Problem {
	t.Helper()
	problem, err := problemfile.Read(strings.NewReader(text), "model", problemfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestRoundingIsResolvedOrOwnedUpTo(t *testing.T) {
	// A path of 30 whose neighbours exclude each other, where only the odd ones make up 15 of the best.
	path := "{(0, 0): -1"
	for i := 1; i < 30; i++ {
		path += fmt.Sprintf(", (%d, %[1]d): %d, (%d, %[1]d): 1e20", i, -1-i%2, i-1)
	}
	for _, c := range []struct {
		name, text string
		want       float64
		optima     uint64
		basis      analysis.Basis
	}{
		{"a huge penalty", path + "}", -30, 1, analysis.Exact},
		{"tenths tie", "{(0, 0): -0.1, (1, 1): -0.2, (2, 2): -0.3, (0, 2): 9, (1, 2): 9}", -0.3, 2, analysis.Exact},
		{"thirds tie", "{(0, 0): -0.3333333333333333, (1, 1): -0.6666666666666666, (2, 2): -1, (0, 2): 9, (1, 2): 9}",
			-1, 2, analysis.Exact},
		{"lost digits", "{(0, 0): -100000000000000000003, (1, 1): -100000000000000000001, (0, 1): 2e20}",
			-1e20, 2, analysis.BestKnown},
	} {
		truth, err := analysis.FindTruth(t.Context(), readProblem(t, c.text), analysis.TruthOptions{})
		if err != nil || math.Abs(truth.At(1).Objective/c.want-1) > 1e-15 ||
			truth.Optima() != c.optima || truth.Basis() != c.basis {
			t.Errorf("%s: got %v, %d ways, %s, %v", c.name, truth.At(1), truth.Optima(), truth.Basis(), err)
		}
	}
}
