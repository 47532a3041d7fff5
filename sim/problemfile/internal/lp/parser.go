// Package lp reads the CPLEX LP format, as far as it describes a problem over
// bits and bounded integers with linear constraints, and refuses the rest by name.
// Faults go through [textfile.Fail].
package lp

import (
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Model is an LP file with its fixed variables substituted.
type Model struct {
	ising.Definition // a pair may be listed twice; penalties and constraints wait for [Model.Penalise]

	rows []row // each has a variable at most once, with a weight other than zero
}

type section int

const (
	none section = iota
	minimize
	maximize
	constraints
	bounds
	binaries
	generals
	unsupported
	end
)

var keywords = map[string]section{
	"minimize": minimize, "minimise": minimize, "minimum": minimize, "min": minimize,
	"maximize": maximize, "maximise": maximize, "maximum": maximize, "max": maximize,
	"subject to": constraints, "such that": constraints, "st": constraints, "s.t.": constraints, "st.": constraints,
	"lazy constraints": constraints, "user cuts": constraints,
	"bounds": bounds, "bound": bounds,
	"binaries": binaries, "binary": binaries, "bin": binaries,
	"generals": generals, "general": generals, "gen": generals, "integers": generals, "integer": generals,
	"semi": unsupported, "semis": unsupported, "sos": unsupported, "pwl": unsupported, "pwlobj": unsupported,
	"general constraints": unsupported, "end": end,
}

// isNonFinite reports whether a word that looks like a name is a number.
func isNonFinite(word string) bool {
	word = strings.ToLower(word)
	return word == "inf" || word == "infinity" || word == "nan"
}

type parser struct {
	Model
	cursor textfile.Cursor // after the token
	token  token
	runOn  bool // a section may start in the middle of a line
	ended  bool // by End

	variables []variable
	places    map[string]int // in variables
	declared  []int          // in the order of the Binaries and General sections
	terms     int
	goal      expression
}

// Parse reads the text of an LP file. A keyword that does not start its line is a
// variable's name, unless the file can be read to its End only as running on.
func Parse(text string) *Model {
	p, err := parse(text, false)
	if !p.ended {
		if runOn, fault := parse(text, true); runOn.ended || p.token.line == 1 && fault != nil {
			p, err = runOn, fault
		}
	}
	textfile.Raise(err)
	p.substitute()
	return &p.Model
}

func parse(text string, runOn bool) (*parser, error) {
	p := &parser{cursor: textfile.NewCursor(text, '\\'), places: map[string]int{}, runOn: runOn}
	return p, textfile.Catch(func() {
		p.advance()
		p.readObjective()
		p.readCommentedConstant(text)
		for !p.ended && p.token.kind != endOfText {
			p.readSection()
		}
		if !p.ended {
			p.note("The file has no End line; check that it is complete.")
		}
	})
}

// readCommentedConstant finds the objective's constant where GLPK writes it.
func (p *parser) readCommentedConstant(text string) {
	before, after, found := strings.Cut(text, `\* constant term = `)
	if !found {
		return
	}
	inside := &parser{cursor: textfile.NewCursor(textfile.FirstLine(after), '\\')}
	inside.cursor.Line = textfile.LineAt(text, len(before))
	inside.advance()
	constant := inside.sign() * inside.number()
	p.goal.constants = append(p.goal.constants, constant)
	p.note("Added the constant %g, which GLPK writes as a comment on line %d.", constant, inside.token.line)
}

func (p *parser) advance() { p.token = next(&p.cursor) }

func (p *parser) peek() token {
	ahead := p.cursor
	return next(&ahead)
}

func (p *parser) at(text string) bool { return p.token.kind == symbol && p.token.text == text }

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expected(what string) {
	textfile.Fail(p.token.line, "expected %s, but found %s; correct it to CPLEX's LP syntax", what, p.token)
}

// heading returns the section that starts at the token, and its length in words.
func (p *parser) heading() (kind section, words int) {
	t := p.token
	if t.kind != name || !t.first && !p.runOn {
		return none, 0
	}
	if _, variable := p.places[t.text]; variable && t.indented {
		return none, 0
	}
	word, after := strings.ToLower(t.text), p.peek()
	if kind, ok := keywords[word+" "+strings.ToLower(after.text)]; ok && !after.first {
		return kind, 2
	}
	if after.text == ":" && !after.first {
		return none, 0
	}
	return keywords[word], 1
}

func (p *parser) atSectionEnd() bool {
	kind, _ := p.heading()
	return kind != none || p.token.kind == endOfText
}

// atProse tells a title like "Max cut model" from the start of an objective.
func (p *parser) atProse() bool {
	ahead := p.cursor
	second, third := next(&ahead), next(&ahead)
	return second.kind == name && third.kind == name && !second.first && !third.first
}

func (p *parser) readObjective() {
	const maxTitles = 10
	for titles := 0; titles < maxTitles && (!p.atSectionEnd() || p.atProse() && !p.runOn); titles++ {
		title := p.token.text
		if !p.cursor.First {
			title += " " + p.cursor.Take(len(textfile.FirstLine(p.cursor.Rest)))
		}
		p.note("Ignored line %d as a title: %s.", p.token.line, textfile.Quote(title))
		p.advance()
	}
	switch kind, _ := p.heading(); kind {
	case minimize:
		p.Objective.Sense = ising.Minimize
	case maximize:
		p.Objective.Sense = ising.Maximize
	default:
		p.expected(`"Minimize" or "Maximize" to start the objective`)
	}
	p.advance()
	p.label()
	p.goal = p.expression(true)
	if !p.atSectionEnd() {
		p.expected("+, - or the next section")
	}
}

// label reads the "name:" that may start an objective or a constraint.
func (p *parser) label() string {
	text := p.token.text
	if p.token.kind == symbol || p.peek().text != ":" {
		return ""
	}
	p.advance()
	p.advance()
	return text
}

func (p *parser) readSection() {
	start := p.token
	kind, words := p.heading()
	for range words {
		p.advance()
	}
	switch kind {
	case constraints:
		p.repeat(p.constraint)
	case bounds:
		p.repeat(p.bound)
	case binaries, generals:
		p.repeat(func() { p.declare(kind) })
	case unsupported:
		p.refuseSection(start)
	case end:
		if p.token.kind != endOfText {
			textfile.Fail(p.token.line, "%s follows End; remove it, or move End down", p.token)
		}
		p.ended = true
	default:
		textfile.Fail(start.line, "%s starts a second objective; keep only one", start)
	}
}

func (p *parser) repeat(statement func()) {
	for !p.atSectionEnd() {
		statement()
	}
}

// refuseSection lets a heading pass with nothing under it, as some writers leave them.
func (p *parser) refuseSection(heading token) {
	if p.accept("-") { // Semi-continuous
		p.advance()
	}
	if !p.atSectionEnd() {
		textfile.Fail(p.token.line, "%s in the section %s is not supported; "+
			"only binary and integer variables and linear constraints are, so rewrite it with those", p.token, heading)
	}
}
