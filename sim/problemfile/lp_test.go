package problemfile_test

import "testing"

func TestLP(t *testing.T) {
	checkReadings(t, []reading{
		{"brackets are halved", "", "Maximize / obj: 3 a + 2 b - c + [ - 8 a*b ]/2 / Subject To / Binaries / a b c / End", "max 3 at [100]", "a|b|c", ""},
		{"wrapped anywhere", "", "\\ note / MINIMIZE /  2 /  x#1 - [ 6 x#1 ^ / 2 + 2 x#1 / * y@2 ] /  /2 + / 10 / BIN / x#1 y@2 / END", "min 8 at [11]", "x#1|y@2", ""},
		{"no spaces", "", "min / -3e1x-2e+.5y / bin / x e y / end", "min -32 at [110]", "x|e|y", ""},
		{"subscripts", "", "Minimize / - x[0,1] + [ 4 x[0,1] * x[1]]/2 / Binaries / x[0,1] x[1] / End", "min -1 at [10]", "x[0,1]|x[1]", ""},
		{"Zimpl", "", "Maximize / obj: + x + 5 @@one + [ 4 x * @@one ]/2 / Subject to / Bounds / 0 <= x <= 1 / @@one = 1 / General / x / End", "max 8 at [1]", "x", "@@one = 1"},
		{"fixed bit", "", "Minimize / a + b + [ -6 a*b ]/2 / Bounds / a >= 0.5 / Binaries / a b / End", "min -1 at [1]", "b", "a = 1"},
		{"declared order", "", "Minimize / b - a / Binaries / a b unused / End", "min -1 at [100 101]", "a|b|unused", ""},
		{"keyword as a name", "", "Minimize / obj: - bin - end / Binaries /  bin /  end / End", "min -2 at [11]", "bin|end", ""},
		{"title", "", "Max cut model 7 / Minimize / - a / Binaries / a / Semi-continuous / End", "min -1 at [1]", "", "title"},
		{"one of three", "", "Maximize / 5 a + 7 b + 6 c / st / pick: a + b / + c = 1 / Binaries / a b c / End", "max 7 at [010]", "", "penalties: 1"},
		{"fractions", "", "Minimize / -100 a - 100 b - c / st / 0.001 a + 0.002 b + 0.003 c = 0.003 / a + 1 = 1 / Binaries / a b c / End", "min -1 at [01]", "b|c", "a = 0"},
		{"thirds", "", "Minimize / a + b / st / 0.3333333333333333 a + 0.6666666666666666 b = 1 / Binaries / a b / End", "min 2 at [11]", "", ""},
		{"ranges", "", "Maximize / 3 a + 2 b - c / st / 1 <= a + 2 b + 2 c <= 2 / 0 >= -1 / 5 >= a - b / Binaries / a b c / End", "max 3 at [1000]", "a|b|c|c1@slack2", ""},
		{"CPLEX's range", "", "Minimize / a + 2 b + 3 c / st / r: a + b + c - Rgr = 2 / Bounds / 0 <= Rgr <= 1 / Binaries / a b c / End", "min 3 at [110]", "a|b|c", `"Rgr"`},
		{"bound as a row", "", "Maximize / a + b / st / 2 a <= 3 / b <= +inf / General / a / Binaries / b / End", "max 2 at [11]", "", ""},
		{"fixed in turn", "", "Minimize / a + b + c + d / st / b + c = 1 / a - b <= 0 / a = 1 / Binaries / a b c d / End", "min 2 at [0]", "d", "a = 1, b = 1, c = 0"},
		{"a fixed choice", "", "Minimize / a + b + c - d / st / a + b + c = 1 / b = 1 / Binaries / a b c d / End", "min 0 at [1]", "d", "a = 0, b = 1, c = 0"},
		{"all fixed", "", "Minimize / a + b / st / a = 1 / b >= 1 / Binaries / a b / End", "min 2 at [1]", "b", "a = 1"},
		{"penalty follows the flag", "--minimize", "Maximize / 5 a + 7 b / st / a + b = 1 / Binaries / a b / End", "min 5 at [10]", "", "overrides"},
	})
}

func TestLPRefused(t *testing.T) {
	model := func(middle string) string { return "Minimize / a + b / " + middle + " / Binaries / a b / End" }
	checkRefusals(t, []refusal{
		{"empty range", "", model("st / r: 2 <= a + b <= 1"), ", line 4", `"r" leave it no value`},
		{"no relation", "", model("st / r: a + b"), ", line 5", "expected +, -, <="},
		{"fixed at a half", "", model("st / h: 2 a = 1"), ", line 4", `"h" leaves its variable no value`},
		{"undeclared bits", "", model("st / a + y + z = 1"), ", line 4", `"y" is continuous`},
		{"quadratic", "", model("st / q: [ a*b ] = 0"), ", line 4", `"q" is quadratic`},
		{"indicator", "", model("st / i: a = 1 -> b = 0"), ", line 4", `"i" is an indicator`},
		{"variable on the right", "", model("st / a = 1 - b"), ", line 4", "end after one number"},
		{"SOS", "", model("SOS / s1: S1:: a:1 b:2"), ", line 4", `"s1" in the section "SOS"`},
		{"continuous", "", model("+ z"), ", line 3", `"z" is continuous`},
		{"integer", "", model("General / k"), ", line 4", `"k" is an integer`},
		{"no value", "", model("Bounds / a >= 2"), ", line 2", `"a" leave it no value`},
		{"never holds", "", model("st / z: a - a = 1"), ", line 4", `"z" has no free variable`},
		{"not halved", "", model("+ [ a*b ]"), ", line 4", "/2"},
		{"bare product", "", model("+ a*b"), ", line 3", "outside brackets"},
		{"cubic", "", model("+ [ a*b*a ]/2"), ", line 3", "product of two"},
		{"missing sign", "", model("3 a"), ", line 3", "expected +, -"},
		{"decimal comma", "", model("+ 1,5 a"), ", line 3", "expected"},
		{"infinite", "", model("+ inf a"), ", line 3", "not a finite number"},
		{"after End", "", model("") + " / a = 1", ", line 7", "follows End"},
	})
}
