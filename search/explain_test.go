package search

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/expr-lang/expr"

	"github.com/qips-explorer/qips/sim/ising"
)

var (
	inExpr = strings.NewReplacer("·", "*", "−", "-", "sin²", "sin2", "²", "^2", "⁴", "^4", "≥", ">=", "≤", "<=",
		"π", "3.14159265", "if ", "", " then ", " ? ", " else ", " : ")
	angle  = regexp.MustCompile(`([0-9.]+(?:e[-+][0-9]+)?)°`)
	figure = regexp.MustCompile(`[0-9][0-9.]*`)
)

// calculate does with a line of an explanation what a reader with a calculator would.
func calculate(text string) (any, error) {
	of := func(f func(float64) float64) func(any) float64 {
		return func(x any) float64 { return f(asFloat(x).(float64)) }
	}
	value, err := expr.Eval(inExpr.Replace(angle.ReplaceAllString(text, "($1*0.0174532925)")), map[string]any{
		"exp": of(math.Exp), "sqrt": of(math.Sqrt),
		"sin2":  of(func(a float64) float64 { return (1 - math.Cos(2*a)) / 2 }),
		"fold":  of(func(a float64) float64 { return math.Asin(math.Abs(math.Sin(a))) }),
		"clamp": func(x float64, low, high int) float64 { return min(max(x, float64(low)), float64(high)) },
	})
	return asFloat(value), err
}

func statementsOf(s *Search, r *Record) (all []Statement) {
	for _, e := range must(s.Explain(r)) {
		all = append(all, e.Statements...)
	}
	return all
}

func textOf(s *Search, r *Record) (text string) {
	for _, line := range statementsOf(s, r) {
		text += line.Text + " | " + line.Numbers + " | " + line.Result + " | " + line.Remark + "\n"
	}
	return text
}

func TestEveryLineOfNumbersGivesTheRecordedResult(t *testing.T) {
	cases := []Params{
		with("rounds=3"), with("rounds=2 start_t=1 start_w=0.02 shots=37 kt=2 tie_v=false"),
		with("rounds=2 start_t=0 anneal_kt=true anneal_gamma=true tail=0.5"), with("rounds=1 jitter_floor=0.6"),
		with("rounds=1 fixed_seed=true fixed_deviations=true jitter=false cost_phase=false"),
		withRules("rounds=1", allNine...), withRules("rounds=1", "rule_t", "paper/2", "rule_step", "paper*0.99"),
	}
	for _, mode := range Modes()[1:] {
		cases = append(cases, with("rounds=1 seeds_per_round=4 mode="+string(mode)))
	}
	worked := map[string]bool{}
	for _, p := range cases {
		s, records := runAll(t, family("sk", 12), p, Options{})
		for _, r := range append(records, nil) {
			for _, line := range statementsOf(s, r) {
				if strings.ContainsAny(line.Text, "{}") {
					t.Fatalf("%v: %s", p.ChangesFrom(Defaults()), line.Text)
				}
				if line.Numbers == "" {
					continue
				}
				got, err := calculate(line.Numbers)
				want, _ := calculate(strings.Replace(line.Result, "quantum", `"quantum"`, 1))
				if err != nil || !agree(got, want, line.Numbers) {
					t.Fatalf("%v: %+v comes to %v, %v", p.ChangesFrom(Defaults()), line, got, err)
				}
				name, _, _ := strings.Cut(line.Text, " ")
				worked[name], worked[name+"="+line.Result] = true, true
			}
		}
	}
	for _, e := range append(equations(), opening.Equations...) {
		for _, c := range e.clauses {
			if c.formula != "" && !worked[c.name] {
				t.Errorf("%s never had numbers", c)
			}
		}
	}
	for _, branch := range []string{"wild=true", "timid=true", "jitter_locked=true", "accepted=false"} {
		if !worked[branch] {
			t.Errorf("no circuit had %s", branch)
		}
	}
}

// agree allows for the rounding of every figure to four digits, which a difference magnifies.
func agree(got, want any, numbers string) bool {
	x, isNumber := got.(float64)
	y, _ := want.(float64)
	if !isNumber {
		return got == want
	}
	slack := 0.004*math.Abs(y) + 1e-4
	if figures := figure.FindAllString(numbers, -1); len(figures) == 2 && strings.Contains(numbers, " − ") {
		slack += 0.001 * max(must(strconv.ParseFloat(figures[0], 64)), must(strconv.ParseFloat(figures[1], 64)))
	}
	return math.Abs(x-y) <= slack
}

func TestTheEquationsHaveThePapersConstants(t *testing.T) {
	s, records := runSK(t, 10, "rounds=1")
	text := textOf(s, records[3])
	for _, want := range []string{
		"e_seed = 30·x² + 7000·x⁴ + 20·max(0, 6 − 100·n_seed/100)² |",
		"qualified = n_seed ≥ 10 and n_unique ≥ 11 and n_unique ≤ 61 |",
		"p_accept = min(1, exp(−delta_e/20)) |",
		"s_free = s_before + (f_qip − 0.8)·5°·exp(0.2·Z_s) |",
		"N_F = frontier_depth·max(seeds_per_round, target_size) | 5·max(20, 10) | 100 |",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%s is not in\n%s", want, text)
		}
	}
	if first := textOf(s, records[0]); !strings.Contains(first, "exp(−delta_e/20)) |  | 1 |") {
		t.Errorf("the first trial, which has no delta_e, reads\n%s", first)
	}
}

func TestARuleIsExplainedInThePapersPlace(t *testing.T) {
	s, records := runAll(t, family("sk", 10), withRules("rounds=1", allNine...), Options{})
	all := must(s.Explain(records[5]))
	for pair := range slices.Chunk(allNine, 2) {
		e := all[slices.IndexFunc(all, func(e Explanation) bool { return e.Rule == pair[0] })]
		if !e.Ruled || !slices.ContainsFunc(e.Statements, func(s Statement) bool {
			return s.Ruled && strings.HasSuffix(s.Text, pair[1])
		}) {
			t.Errorf("%s is not in %+v", pair[0], e.Statements)
		}
	}
	text := textOf(s, records[5])
	if strings.Contains(text, "exp(−delta_e/20)") || !strings.Contains(text, "paper = e_seed + e_unique") {
		t.Errorf("only a rule that names the paper's should keep it:\n%s", text)
	}
	if first := textOf(s, records[0]); !strings.Contains(first, "rule_accept could not be worked out") {
		t.Errorf("the first circuit, which has no delta_e, reads\n%s", first)
	}
}

type halfShaken struct{ Paper }

func (halfShaken) Plan(usual Plan, _ *State, _ *ising.Problem, _ *rand.Rand) Plan {
	usual.Controls.T = 0.5
	return usual
}

func TestNoArithmeticIsClaimedForAPolicysChoice(t *testing.T) {
	_ = Register("half-shaken", halfShaken{}) // it is there already if the test is run twice
	s, records := runSK(t, 8, "rounds=1 policy=half-shaken")
	if text := textOf(s, records[1]); !strings.Contains(text, "Z_t |  | 45° | The policy half-shaken has") {
		t.Error(text)
	}
}

func TestAClassicalStepAndTheStartLackStages(t *testing.T) {
	s, records := runSK(t, 8, "rounds=1 mode=interleaved")
	for r, want := range map[*Record]int{nil: 1, records[0]: 17, records[1]: 5} {
		all := must(s.Explain(r))
		if had := slices.DeleteFunc(all, func(e Explanation) bool { return e.Statements == nil }); len(had) != want {
			t.Errorf("%d stages have statements, want %d", len(had), want)
		}
	}
	other, _ := runSK(t, 9, "rounds=1")
	for search, r := range map[*Search]*Record{nil: nil, s: {}, other: records[0]} {
		if _, err := search.Explain(r); err == nil {
			t.Errorf("%v was explained", r)
		}
	}
}
