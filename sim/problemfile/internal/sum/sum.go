// Package sum decodes a sum of products: a polynomial, or a Hamiltonian as Qiskit,
// PennyLane, Cirq, OpenFermion and CUDA-Q print one. It evaluates nothing, and
// gives no meaning to any name.
//
//	sum     = product { sign product }
//	product = factor { [ "*" | "@" ] factor | "/" number }
//	factor  = number | symbol [ "^" whole ] | "(" sum ")" | "[" [ sum ] "]"
//	symbol  = name [ "(" … ")" | "[" … "]" | "{" … "}" ]
//
// A number may multiply a sum in brackets. Anything else would have to be expanded.
package sum

import (
	"math"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
)

// A Term is a weight times some symbols, such as x[0], Z(q(1)) or IZZ. A square lists its symbol twice.
type Term struct {
	Line    int
	Weight  float64
	Symbols []string
}

// A Sum is as much of a text as the grammar reads, and what tells it from a list of labels.
type Sum struct {
	Terms []Term
	Err   error // why the rest was not read

	Sense    ising.Sense // where a word before it gives one
	Weighted bool        // it has a sign or a number
	Starred  bool        // it has a sign of multiplication, a power, a plus or a spaced minus
	Products bool        // it has a sign of multiplication between two symbols
	Unsigned int         // the first line that starts a term with no sign, or 0
	Boxed    bool        // a complex weight stands in [ ], as CUDA-Q once printed it
	Rounded  bool        // a number has lost digits
}

const (
	maxTerms   = 2*ising.MaxCouplings + ising.MaxVariables
	maxSymbols = ising.MaxVariables
	maxDepth   = 16
)

// Decode reads a text, with any captions such as "H =" and lines such as "Offset: 2".
func Decode(text string) *Sum {
	p := &parser{Cursor: textfile.NewCursor(text, '#')}
	p.Err = textfile.Catch(func() {
		p.readSense()
		p.sum(0, &p.Terms)
		if p.Rest != "" {
			p.expected("+ or - and a term")
		}
	})
	return &p.Sum
}

type parser struct {
	textfile.Cursor
	Sum
	captioned bool // the token follows a caption, so it needs no sign
}

func (p *parser) expected(what string) {
	if found := textfile.FirstLine(p.Rest); found != "" {
		textfile.Fail(p.Line, "expected %s, but found %s; qips evaluates nothing, so write a plain sum of products",
			what, textfile.Quote(found))
	}
	textfile.Fail(p.Line, "the file ends without %s; check that it is complete", what)
}

func (p *parser) readSense() {
	word := strings.ToLower(p.Rest[:literal.NameLength(p.Rest)])
	switch word {
	case "min", "minimize", "minimise", "max", "maximize", "maximise":
		p.Sense = ising.Sense(word[:3])
		p.Take(len(word))
		p.accept(":")
	}
}

// sum appends terms up to a closing bracket or the end.
func (p *parser) sum(depth int, terms *[]Term) {
	if depth > maxDepth {
		textfile.Fail(p.Line, "brackets nest past the limit of %d; expand them", maxDepth)
	}
	for first := true; p.Rest != "" && p.Rest[0] != ')' && p.Rest[0] != ']'; first = false {
		if depth == 0 && p.readLine(terms) {
			continue
		}
		sign, signed := p.signs()
		switch {
		case signed || first || len(*terms) == 0 || p.captioned:
		case !p.First:
			return
		case p.Unsigned == 0:
			p.Unsigned = p.Line
		}
		p.captioned = false
		*terms = append(*terms, p.product(depth, sign)...)
		textfile.Limit(p.Line, "terms", len(*terms), maxTerms)
	}
}

// readLine takes what may start a line and is no product: a caption, an offset, or a table's "IZZ, 0.5".
func (p *parser) readLine(terms *[]Term) bool {
	if !p.First {
		return false
	}
	line := textfile.FirstLine(p.Rest[:min(len(p.Rest), maxSymbols+100)])
	name, value := cutName(line)
	weight, length := complexAt(value, p.Line)
	isOffset := strings.EqualFold(name, "offset") || strings.EqualFold(name, "constant")
	switch letters := strings.Trim(name, "IXYZ") == ""; {
	case name != "" && length > 0 && strings.Trim(value[length:], " \t,") == "" && (isOffset || letters):
		t := Term{Line: p.Line, Weight: weight}
		if letters {
			t.Symbols, p.Weighted = []string{name}, true
		}
		*terms = append(*terms, t)
		p.Take(len(line))
	case len(*terms) < 2 && captionLength(line) > 0:
		p.Take(captionLength(line))
	default:
		return false
	}
	p.captioned = true
	return true
}

func (p *parser) signs() (sign float64, signed bool) {
	for sign = 1; ; signed, p.Weighted = true, true {
		switch {
		case !p.First && p.accept("- "): // no list writes a weight so
			sign, p.Starred = -sign, true
		case p.accept("-", "\u2013"):
			sign = -sign
		case p.accept("+"):
			p.Starred = true
		default:
			return sign, signed
		}
	}
}

// product returns one term, or those of a sum in brackets that it scales.
func (p *parser) product(depth int, sign float64) []Term {
	t := Term{Line: p.Line, Weight: sign}
	var inner []Term
	for first := true; ; first = false {
		divides := !first && p.accept("/")
		explicit := divides || !first && p.accept("*", "@", "·", "⊗", "×")
		if !first && !explicit && (p.First || !p.atSymbol() && !p.at("(") && !p.at("[")) {
			break
		}
		if p.Starred = p.Starred || explicit; explicit && !divides {
			factor, _ := p.signs()
			t.Weight *= factor
		}
		switch factor := p.factor(depth); {
		case divides && (len(factor) != 1 || factor[0].Symbols != nil || factor[0].Weight == 0):
			textfile.Fail(t.Line, "a term is divided by something other than a number; correct it")
		case divides:
			t.Weight /= factor[0].Weight
		case len(factor) == 1 && (inner == nil || factor[0].Symbols == nil) && len(t.Symbols) < maxSymbols:
			p.Products = p.Products || explicit && t.Symbols != nil && factor[0].Symbols != nil
			t.Weight, t.Symbols = t.Weight*factor[0].Weight, append(t.Symbols, factor[0].Symbols...)
		case inner == nil && t.Symbols == nil:
			inner = factor
		default:
			p.mustExpand()
		}
	}
	if inner == nil {
		inner = []Term{{t.Line, 1, t.Symbols}}
	}
	for k := range inner {
		if inner[k].Weight *= t.Weight; math.IsInf(inner[k].Weight, 0) || math.IsNaN(inner[k].Weight) {
			textfile.Fail(t.Line, "a weight is not a finite number; replace it with one")
		}
	}
	return inner
}

func (p *parser) mustExpand() {
	p.Starred, p.Products = true, true
	textfile.Fail(p.Line, "a sum in brackets is multiplied by more than a number, and qips evaluates nothing; "+
		"expand it first, as sympy.expand and qml.simplify do")
}

func (p *parser) factor(depth int) (terms []Term) {
	t := Term{Line: p.Line, Weight: 1}
	if weight, length := complexAt(p.Rest, p.Line); length > 0 {
		p.Boxed = p.Boxed || p.at("[")
		p.Weighted, p.Rounded = true, p.Rounded || textfile.LosesDigits(strings.Trim(p.Rest[:length], "()"), weight)
		p.Take(length)
		return []Term{{t.Line, weight, nil}}
	}
	for _, pair := range [...]string{"()", "[]"} {
		if !p.accept(pair[:1]) {
			continue
		}
		if p.sum(depth+1, &terms); !p.accept(pair[1:]) {
			p.expected("+, - or " + pair[1:])
		}
		if p.at("^") || p.at("**") || p.at("²") {
			p.mustExpand()
		}
		if terms == nil { // OpenFermion's identity
			return []Term{t}
		}
		return terms
	}
	if !p.atSymbol() {
		p.expected("a term")
	}
	symbol, power := p.Take(symbolLength(p.Rest)), 1
	if p.accept("²") {
		power, p.Starred = 2, true
	} else if p.accept("^", "**") {
		if textfile.NumberLength(p.Rest) != 1 || p.at("0") {
			p.expected("a power from 1 to 9")
		}
		power, p.Starred = int(p.Take(1)[0]-'0'), true
	}
	for range power {
		t.Symbols = append(t.Symbols, symbol)
	}
	return []Term{t}
}
