package formula_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/expr-lang/expr"

	"github.com/qips-explorer/qips/search/formula"
)

var values = map[string]any{"x": 3.0, "yes": true, "mode": "red"}

func compile(text string, result any) (*formula.Formula, error) {
	return formula.Compile(text, formula.Grammar{Words: []string{"red", "green"}, Result: result,
		Name: func(name string) (any, error) {
			if values[name] == nil {
				return nil, errors.New("no such name")
			}
			return values[name], nil
		}})
}

func resultOf(f *formula.Formula) any {
	e := f.Evaluator()
	for i, name := range f.Names {
		e.Set(i, values[name])
	}
	return e.Result()
}

func TestValuesOnPaper(t *testing.T) {
	for text, want := range map[string]any{
		"1": 1.0, "7/2": 3.5, "-x^2 + 2**x": -1.0, "7.5 % x": 1.5, "floor(7/2) % 2": 1.0, "1e3 + .5": 1000.5,
		"min(x, 2, 5) + max(1, x)": 5.0, "clamp(x, 0, 1) + clamp(-x, -2, 1)": -1.0, "abs(-x) * sqrt(4)": 6.0,
		"exp(0) + log(1) + sin(0) + cos(0)": 2.0, "4294967296 * 4294967296": math.Exp2(64), "1/0": math.Inf(1),
		"yes ? x : 0": 3.0, "if x > 5 { 1 } else { 2 }": 2.0, "(yes ? 1 : 2) * x": 3.0,
		"1 < x < 4 and not yes || x == 3": true, `mode != "red"`: false, `x > 2 ? 'green' : mode`: "green",
		"min(1, log(-1))": math.NaN(), "max(log(-1), 1)": math.NaN(), "clamp(0/0, 0, 1)": math.NaN(), "x % 0": math.NaN(),
	} {
		f, err := compile(text, want)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := resultOf(f); fmt.Sprintf("%#v", got) != fmt.Sprintf("%#v", want) {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

// randomFormula returns a number's formula or a condition's, with brackets left to the operators' precedence.
func randomFormula(rng *rand.Rand, depth int, condition bool) string {
	pick := func(words string) string { return strings.Fields(words)[rng.IntN(len(strings.Fields(words)))] }
	part := func(condition bool) string { return randomFormula(rng, depth-1, condition) }
	switch choice := rng.IntN(4); {
	case depth == 0 && condition:
		return pick("yes true false")
	case depth == 0:
		return pick("x 2.0 0.5 -1.5 -x")
	case choice == 0:
		return "(" + part(true) + " ? " + part(condition) + " : " + part(condition) + ")"
	case condition && choice == 1:
		return "!(" + part(false) + " " + pick("< <= > >= == !=") + " " + part(false) + ")"
	case condition:
		return part(true) + " " + pick("&& || and or") + " " + part(true)
	case choice == 1:
		return pick("abs floor") + "(" + part(false) + ")"
	}
	return part(false) + " " + pick("+ - * / ^ **") + " " + part(false)
}

func TestValuesAgreeWithExprsOwnMachine(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 2000 {
		text := randomFormula(rng, 3, i%2 == 0)
		want, err := expr.Eval(text, values)
		if err != nil {
			t.Fatal(err)
		}
		f, err := compile(text, want)
		if err != nil {
			t.Fatal(err)
		}
		if got := resultOf(f); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

func TestAllButArithmeticIsRefusedAtItsPlace(t *testing.T) {
	// ‸ stands where the caret must.
	for marked, reason := range map[string]string{
		"x + ‸y":                              "no such name",
		"x + ‸$env":                           "no such name",
		"2 * ‸epx(x)":                         `the nearest is "exp"`,
		"‸exp + 1":                            "write exp(x)",
		"‸min(x)":                             "write min(a, b, …)",
		"‸clamp(x, 1)":                        "write clamp(x, low, high)",
		"‸sum(1..999999999)":                  "no function",
		`‸repeat("red", 999999999)`:           "no function",
		"‸reduce([1], #)":                     "no function",
		"1‸..999999999":                       "no operator ..",
		`mode ‸matches "red" ? 1 : 0`:         "no operator matches",
		"‸[1, 2]":                             "has only numbers",
		"x.‸y":                                "has only numbers",
		"let ‸a = x; a":                       "has only numbers",
		"‸nil":                                "has only numbers",
		"x ‸// 2":                             "floor(a/b)",
		"x ‸− 2":                              "plain ASCII",
		"x‸\x1b":                              "plain ASCII",
		"0‸,5":                                "out of place",
		"2 ‸x":                                "out of place",
		"(x + 1‸":                             "ends too soon",
		"x ‸> 1":                              "a number must stand here",
		"yes ? 1 : ‸mode":                     "a number must stand here",
		"‸yes * 2":                            "a number must stand here",
		"‸x ? 1 : 0":                          "true or false must stand here",
		"x == ‸yes ? 1 : 0":                   "a number must stand here",
		`mode == ‸"gren" ? 1 : 0`:             `the nearest is "green"`,
		"mode == ‸red ? 1 : 0":                `write "red" in quotes`,
		"‸" + strings.Repeat("1+", 600) + "1": "at most 1000",
	} {
		before, after, _ := strings.Cut(marked, "‸")
		_, err := compile(before+after, 0.0)
		if fault, ok := errors.AsType[*formula.Fault](err); !ok || fault.At != len([]rune(before)) ||
			!strings.Contains(fault.Reason, reason) {
			t.Errorf("%.40s gave %v, want %s", marked, err, reason)
		}
	}
	if _, err := compile(`"red" + "green"`, ""); err == nil {
		t.Error("a text can be made that is none of the words")
	}
}

// Each of these would take 2^60 steps to walk.
func TestSharedPartsCannotMultiplyTheWork(t *testing.T) {
	for _, text := range []string{
		strings.Repeat("(1<", 60) + "x" + strings.Repeat("<1?1:0)", 60),
		strings.Repeat("(", 60) + "yes" + strings.Repeat("?:yes)", 60),
	} {
		if _, err := compile(text, false); err == nil || !strings.Contains(err.Error(), "too many parts") {
			t.Errorf("%.20s gave %v", text, err)
		}
	}
}

func TestSplitKeepsAFormulaWhole(t *testing.T) {
	got, want := formula.Split("a=min(1, max(2,3)),b=2,,c"), []string{"a=min(1, max(2,3))", "b=2", "", "c"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func FuzzCompile(f *testing.F) {
	for _, text := range []string{"x % 2", "0%!0", "yes ? 1 : min(x, 2)", "(yes ? 1 : yes) + 1", "exp(yes ? mode : 1)", "x ?: 1", "::abs(x)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		compiled, err := compile(text, 0.0)
		if err == nil {
			if _, ok := resultOf(compiled).(float64); !ok {
				t.Errorf("%q compiles, and gives no number", text)
			}
		} else if fault, ok := errors.AsType[*formula.Fault](err); !ok || fault.At > len([]rune(fault.Text)) {
			t.Errorf("%q gave %#v", text, err)
		}
	})
}
