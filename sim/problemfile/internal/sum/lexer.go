package sum

import (
	"math"
	"strings"
	"unicode"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
)

func (p *parser) at(text string) bool { return strings.HasPrefix(p.Rest, text) }

func (p *parser) atSymbol() bool { return literal.NameLength(p.Rest) > 0 }

func (p *parser) accept(spellings ...string) bool {
	for _, text := range spellings {
		if p.at(text) {
			p.Take(len(text))
			return true
		}
	}
	return false
}

// symbolLength measures a name with its subscripts or arguments. A bracket that holds arithmetic is none.
func symbolLength(text string) int {
	const longest = 200
	end, depth, quoted := literal.NameLength(text), 0, false
	for i := end; i < len(text) && i < end+longest && text[i] != '\n'; i++ {
		switch c := text[i]; {
		case depth == 0 && c != '(' && c != '[' && c != '{':
			return end
		case c == '\'' || c == '"':
			quoted = !quoted
		case quoted:
		case c == '+' || c == '*':
			return end
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			if depth--; depth == 0 {
				end = i + 1
			}
		}
	}
	return end
}

// cutName splits "Offset: 2" and "IZZ, 0.5". It finds no name in "Z - 2" or "Z2".
func cutName(line string) (name, value string) {
	name = line[:literal.NameLength(line)]
	value = strings.TrimLeft(line[len(name):], " \t,;:=")
	if len(name)+len(value) == len(line) {
		return "", ""
	}
	return name, value
}

// captionLength measures "H =", "f(x) =", "Ising Hamiltonian:" and the heading "pauli,coeff".
func captionLength(line string) int {
	const longest = 80
	words := strings.FieldsFunc(strings.ToLower(line[:min(len(line), longest)]),
		func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 2 && !strings.ContainsAny(line, "+-*") &&
		(strings.HasPrefix(words[1], "coef") || words[1] == "weight") &&
		(strings.HasPrefix(words[0], "pauli") || words[0] == "term" || words[0] == "label") {
		return len(line)
	}
	end := strings.IndexAny(line[:min(len(line), longest)], "=:")
	if end < 0 || literal.NameLength(line) == 0 || strings.ContainsAny(line[:end], "+-*@<>") ||
		strings.Count(line[:end], "(") != strings.Count(line[:end], ")") {
		return 0
	}
	return end + 1
}

// complexAt reads a number such as 2, -1e3, 1+0j, (1.5+0i) or [1.5+0j], and measures it.
func complexAt(text string, line int) (value float64, length int) {
	inside, closing := text, ""
	if at := strings.IndexAny(text[:min(len(text), 1)], "(["); at == 0 {
		inside, closing = text[1:], map[byte]string{'(': ")", '[': "]"}[text[0]]
	}
	n := literal.NumberLength(inside)
	if n == 0 || !strings.HasPrefix(inside[n:], closing) {
		return 0, 0
	}
	value, imaginary := literal.Complex(inside[:n])
	if imaginary != 0 || math.IsNaN(value) {
		textfile.Fail(line, "%s is not a finite real number; replace it with one", textfile.Quote(inside[:n]))
	}
	return value, n + 2*len(closing)
}
