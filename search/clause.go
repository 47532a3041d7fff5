package search

import "strings"

// A clause is one line of an equation: a name, and a formula or words that give its value.
type clause struct {
	name    string // empty for a remark that stands alone
	formula string // in the names of fields, parameters and symbols, which get their values
	words   string // in which only a {name} does
	remark  string

	holds     func(Row) bool // nil for always
	variant   bool           // it is no part of the equation's Text
	plannable bool           // a policy may choose another value
}

func is(name, formula string) clause { return clause{name: name, formula: formula} }
func says(name, words string) clause { return clause{name: name, words: words} }

func (c clause) noting(remark string) clause { c.remark = remark; return c }
func (c clause) planned() clause             { c.plannable = true; return c }

func (c clause) unless(exception func(Row) bool) clause {
	c.holds = func(r Row) bool { return !exception(r) }
	return c
}

func (c clause) only(variant func(Row) bool) clause { c.holds, c.variant = variant, true; return c }

// example marks a clause that only quotes a circuit's values.
func (c clause) example() clause { c.variant = true; return c }

func (c clause) in(r Row) bool { return c.holds == nil || c.holds(r) }

// stating puts the clause's name before its formula or words.
func (c clause) stating(text string) string {
	switch {
	case c.name == "":
		return text
	case c.formula == "":
		return c.name + ": " + text
	}
	return c.name + " = " + text
}

var noBraces = strings.NewReplacer("{", "", "}", "")

func (c clause) String() string { return c.stating(c.formula + noBraces.Replace(c.words)) }
