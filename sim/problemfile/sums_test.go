package problemfile_test

import "testing"

func TestPolynomials(t *testing.T) {
	const bits, spins = "--vartype binary", "--vartype spin"
	checkReadings(t, []reading{
		{"sympy", bits, "3*x0*x1 - 2*x0 - x1 + 4", "min 2 at [10]", "x0|x1", ""},
		{"numbered out of order", bits, "x10*x2 - 2*x10 + x2", "min -2 at [01]", "x2|x10", ""},
		{"a square of bits", bits, "2*x**2 - 3*x + x*y", "min -1 at [10]", "x|y", ""},
		{"a square of spins", spins, "2*s^2 + s*t + t", "min 0 at [10]", "s|t", "constant"},
		{"brackets", bits, "5*(2*a*b - a - b + 1) - a", "min -1 at [10]", "a|b", ""},
		{"no stars", bits, "2 x y - 3 x", "min -3 at [10]", "x|y", ""},
		{"over lines", bits, "H = -1.5*x[0]*x[1] /  + 0.5*x[0] /  - 1e-1", "min -1.1 at [11]", "x[0]|x[1]", ""},
		{"i and j", bits, "1+2i - 5*i*j1 +2j1", "min 0 at [11]", "i|j1", ""},
		{"a raised square", spins, "2*s² + s*t + t", "min 0 at [10]", "s|t", "constant"},
		{"PyQUBO", "", "((Spin('a') * Spin('b')) + (2.000000 * Spin('a')))", "min -3 at [01]", "a|b", ""},
	})
	checkRefusals(t, []refusal{
		{"bits or spins", "", "2*x*y - x", ":", "--vartype spin"},
		{"cubic", bits, "x*y / + 2*x*y*z", ", line 2", "3 variables"},
		{"a squared sum", bits, "(a + b - 1)**2", ", line 1", "expand it"},
		{"a call", bits, "sqrt(2)*x*y", ", line 1", "evaluates nothing"},
		{"imaginary", bits, "x*y / + (1+2i)*x", ", line 2", "real number"},
		{"too large", bits, "x*y / + 1e999*x", ", line 2", "not a finite"},
		{"too large in a table", "", "ZI, 2 / ZZ, 1e999", ", line 2", "finite"},
		{"mixed", "", "Spin('a') * Binary('b')", ", line 1", "mixed"},
		{"unclosed", bits, "2*(x*y + x", ", line 1", "ends without"},
	})
}

// Each is 2 Z0 Z1 + Z0 − 0.5, which is least where qubit 0 gives 1 and qubit 1 gives 0.
func TestPrintedPauliSums(t *testing.T) {
	var readings []reading
	for name, text := range map[string]string{
		"Qiskit":             "2.0 * ZZ / + 1.0 * IZ / - 0.5 * II",
		"PennyLane on lines": "( /     2.0 * (Z(0) @ Z(1)) /   + 1.0 * Z(0) /   + -0.5 * I(0) / )",
		"older PennyLane":    "  (2.0) [Z0 Z1] / + (1.0) [Z0] / + (-0.5) [I0]",
		"named wires":        "2.0 * (Z('a') @ Z('b')) + Z('a') + -0.5 * I('a')",
		"Cirq's grid":        "2.000*Z(q(0, 0))*Z(q(0, 1))+1.000*Z(q(0, 0))-0.500*I",
		"CUDA-Q":             "(2+0i) * Z0Z1 + (1+0i) * Z0 + (-0.5+0i)",
		"older CUDA-Q":       "[2+0j] ZZ / [1+0j] ZI / [-0.5+0j] II",
		"brackets":           "0.5 * (4 * Z0 * Z1 + 2 * Z0 - Z1 * Z1)",
	} {
		readings = append(readings, reading{name, "", text, "min -3.5 at [10]", "", "Z = -1"})
	}
	checkReadings(t, readings)
}
