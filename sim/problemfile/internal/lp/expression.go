package lp

import (
	"math"
	"strconv"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// An expression refers to variables by their place in the parser's list. A
// square is a pair with I = J.
type expression struct {
	constants []float64
	linear    []ising.Term
	quadratic []ising.Pair
}

// maxTerms lets a problem at the limits list each pair both ways.
const maxTerms = 2 * (ising.MaxCouplings + ising.MaxVariables)

func (p *parser) countTerm() {
	p.terms++
	textfile.Limit(p.token.line, "terms", p.terms, maxTerms)
}

func (p *parser) atSign() bool { return p.at("+") || p.at("-") }

func (p *parser) sign() float64 {
	sign := 1.0
	for ; p.atSign(); p.advance() {
		if p.at("-") {
			sign = -sign
		}
	}
	return sign
}

func (p *parser) atNumber() bool {
	return p.token.kind == number || p.token.kind == name && isNonFinite(p.token.text)
}

// limit reads a signed number that may be infinite.
func (p *parser) limit() float64 { return p.sign() * p.read(true) }

func (p *parser) number() float64 { return p.read(false) }

func (p *parser) read(mayBeInfinite bool) float64 {
	if !p.atNumber() {
		p.expected("a number")
	}
	value, _ := strconv.ParseFloat(p.token.text, 64) // out of range is infinite
	if math.IsNaN(value) || math.IsInf(value, 0) && !mayBeInfinite {
		textfile.Fail(p.token.line, "%s is not a finite number; replace it with one", p.token)
	}
	p.Rounded = p.Rounded || textfile.LosesDigits(p.token.text, value)
	p.advance()
	return value
}

// expression reads a sum. In an objective its brackets are halved.
func (p *parser) expression(objective bool) (e expression) {
	for more := !p.atSectionEnd(); more; more = p.atSign() || p.at("[") {
		sign := p.sign()
		switch {
		case p.accept("["):
			p.bracket(&e, sign, objective)
		case p.atNumber():
			weight := sign * p.number()
			if p.accept("*") || p.token.kind == name && !p.atSectionEnd() {
				p.linearTerm(&e, weight)
			} else {
				e.constants = append(e.constants, weight)
			}
		default:
			p.linearTerm(&e, sign)
		}
	}
	return e
}

func (p *parser) linearTerm(e *expression, weight float64) {
	e.linear = append(e.linear, ising.Term{Variable: p.variable(), Weight: weight})
	p.countTerm()
	if p.at("*") || p.at("^") {
		textfile.Fail(p.token.line, "a product stands outside brackets; write w a*b as [ 2w a*b ]/2")
	}
}

func (p *parser) bracket(e *expression, sign float64, halved bool) {
	if halved {
		sign /= 2
	}
	for more := !p.at("]"); more; more = p.atSign() {
		e.quadratic = append(e.quadratic, p.product(sign))
		p.countTerm()
	}
	if !p.accept("]") {
		p.expected("+, - or ] after a product of two variables")
	}
	line := p.token.line
	if divided := p.accept("/") && p.number() == 2; halved && !divided {
		textfile.Fail(line, "the objective's [ ] must be followed by /2; double the weights inside and add it")
	}
}

func (p *parser) product(weight float64) ising.Pair {
	if weight *= p.sign(); p.atNumber() {
		weight *= p.number()
		p.accept("*")
	}
	pair := ising.Pair{I: p.variable(), Weight: weight}
	switch {
	case p.accept("*"):
		pair.J = p.variable()
	case p.accept("^") && p.token.text == "2":
		pair.J = pair.I
		p.advance()
	default:
		p.expected("x*y or x^2 inside [ ]")
	}
	return pair
}
