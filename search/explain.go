package search

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Explanation is a stage as one step went through it.
type Explanation struct {
	Stage
	Statements []Statement // none for a stage that the step lacks
	Parameters []Term      // those whose values stand in the statements, each as a string
	Outcome    string      // the one value that sums it up, such as "t = 0.31", if there is one
	Rule       string      // the key of the rule that can replace an equation of it, if any
	Ruled      bool        // that rule is set, and was applied
}

// A Statement is a line of an equation, such as f = 0.95·f_before + 0.05, with the numbers of one step.
type Statement struct {
	Text    string // in which parameters have their values, unless nothing else has one
	Numbers string // the right-hand side with every value; empty for words, and where a name has none
	Result  string // as recorded; empty if there is none
	Remark  string
	Ruled   bool // it is the user's rule
}

// Explain sets out every equation with the numbers of one of this search's records. First comes what the search
// began with, and then each of [Stages]. With a nil record, only the first has statements.
func (s *Search) Explain(r *Record) ([]Explanation, error) {
	row := r
	if r == nil && s != nil && s.start != nil {
		row = &Record{Params: s.start.Params, Before: s.start, After: s.start}
	}
	if !row.complete() {
		return nil, s.checkState(nil)
	}
	if err := s.checkState(row.Before); err != nil {
		return nil, err
	}
	x := explainer{scope: scope{Row: Row{row, s.problem}, search: s, circuit: s.Circuit(row)}}
	var all []Explanation
	for i, stage := range append(cloned([]Stage{opening}), Stages()...) {
		x.Explanation = Explanation{Stage: stage}
		for _, e := range stage.Equations {
			if e.Rule != "" {
				x.Rule = e.Rule
			}
			if i == 0 || stage.In(r) {
				x.equation(e)
			}
		}
		if stage.In(r) && stage.outcome != "" {
			value, _ := x.lookUp(stage.outcome)
			x.Outcome = stage.outcome + " = " + written(value)
		}
		all = append(all, x.Explanation)
	}
	return all, nil
}

// An explainer goes through the equations in order.
type explainer struct {
	scope
	Explanation          // of the stage that it has reached
	given       []string // by the equations so far
}

// lookUp returns a name's value at this point of the step, or nil, and whether all steps with these
// parameters share it.
func (x *explainer) lookUp(name string) (value any, constant bool) {
	if get := symbols[name]; get != nil {
		return get(&x.scope), false
	}
	if get := constants[name]; get != nil {
		return get(&x.scope), true
	}
	f, isField := findField(name)
	carried := slices.IndexFunc(carriedOver, func(pair [2]string) bool { return pair[0] == name })
	run := slices.IndexFunc(runTerms, func(t term) bool { return t.name == name })
	parameter := slices.IndexFunc(table, func(d Parameter) bool { return d.Key == name })
	switch {
	case isField && name != "shots" && slices.Contains(x.given, name):
		return f.Of(x.Row), name == "kt" && !x.Params.AnnealKT
	case carried >= 0:
		return carriedTerm(name, carriedOver[carried][1]).get(&x.scope), false
	case run >= 0:
		return runTerms[run].get(&x.scope), true
	case parameter >= 0:
		return table[parameter].value(x.Params).Interface(), true
	}
	return nil, false
}

func (x *explainer) equation(e Equation) {
	last, rule := e.clauses[len(e.clauses)-1], x.Params.Get(e.Rule)
	applies := e.Rule != "" && rule != "" && last.in(x.Row)
	skipped := applies && x.Decision != nil && slices.Contains(x.Decision.SkippedRules, e.Rule)
	x.given = append(x.given, e.Gives...)
	if applies && !skipped {
		x.rule(e, rule)
		return
	}
	for _, c := range e.clauses {
		if c.in(x.Row) {
			x.Statements = append(x.Statements, x.statement(c))
		}
	}
	if skipped {
		x.Statements = append(x.Statements, Statement{Ruled: true,
			Text: e.Rule + " could not be worked out here, so the paper's stood in"})
	}
}

// rule states the user's formula, after the paper's clauses if it names their result.
func (x *explainer) rule(e Equation, text string) {
	preview, _ := x.search.Preview(x.Record, *x.Params, e.Rule) // it has been applied, so it does not fail
	values := map[string]any{}
	for _, t := range preview.Terms {
		values[t.Name] = t.Value
	}
	last := e.clauses[len(e.clauses)-1]
	if p, _ := compiled(e.Rule, text); p != nil && slices.Contains(p.Names, "paper") {
		for _, c := range e.clauses[:len(e.clauses)-1] {
			if c.in(x.Row) {
				x.Statements = append(x.Statements, x.statement(c))
			}
		}
		renamed := last
		renamed.name, renamed.plannable = "paper", false
		paper := x.statement(renamed)
		paper.Result = written(values["paper"])
		x.Statements = append(x.Statements, paper)
	}
	result, _ := x.lookUp(last.name)
	s := Statement{Text: last.name + " = " + text, Result: written(result), Remark: "your " + e.Rule, Ruled: true}
	if s.Numbers = filled(text, func(name string) any { return values[name] }); s.Numbers == text {
		s.Numbers = ""
	}
	if e.Rule == "rule_seed" {
		s.Text = "seed_place: that of the member with the lowest " + text
		s.Numbers, s.Remark = "", s.Remark+", which for this member is "+cmp.Or(s.Numbers, text)
	}
	x.Statements, x.Ruled = append(x.Statements, x.underPolicy(last, s)), true
}

var braced = regexp.MustCompile(`\{(.*?)\}`)

func (x *explainer) statement(c clause) Statement {
	complete := true
	value := func(name string) any {
		v, constant := x.lookUp(name)
		_, isField := findField(name)
		complete = complete && (v != nil || !isField && symbols[name] == nil)
		if constant {
			x.noteParameter(name, v)
		}
		return v
	}
	result, _ := x.lookUp(c.name)
	s := Statement{Result: written(result), Remark: c.remark}
	if c.formula == "" {
		s.Text = c.stating(braced.ReplaceAllStringFunc(c.words, func(name string) string {
			return written(value(noBraces.Replace(name)))
		}))
		return x.underPolicy(c, s)
	}
	s.Numbers = filled(c.formula, value)
	text := filled(c.formula, func(name string) any {
		v, constant := x.lookUp(name)
		return either(constant, v, nil)
	})
	s.Text = c.stating(either(text == s.Numbers && complete, c.formula, text))
	if !complete {
		s.Numbers = ""
	}
	return x.underPolicy(c, s)
}

func (x *explainer) noteParameter(name string, value any) {
	d, err := FindParameter(name)
	if err == nil && !slices.ContainsFunc(x.Parameters, func(t Term) bool { return t.Name == name }) {
		x.Parameters = append(x.Parameters, Term{name, d.Meaning, written(value)})
	}
}

// underPolicy keeps a statement from claiming that its numbers gave a value which a policy may have chosen.
func (x *explainer) underPolicy(c clause, s Statement) Statement {
	if c.plannable && x.Params.Policy != "" {
		s.Numbers, s.Remark = "", "The policy "+x.Params.Policy+" has the last word on this"
	}
	return s
}

// tokens are a formula's quoted words, numbers and names.
var tokens = regexp.MustCompile(`"[^"]*"|'[^']*'|[0-9.]+(?:[eE][-+]?[0-9]+)?|[\pL_][\pL0-9_₁₂]*`)

// filled writes a formula with the value of each name that has one.
func filled(formula string, value func(name string) any) string {
	var out strings.Builder
	from := 0
	for _, at := range tokens.FindAllStringIndex(formula, -1) {
		before, after := formula[:at[0]], formula[at[1]:]
		v := value(formula[at[0]:at[1]])
		if v == nil {
			continue
		}
		if truth, ok := v.(bool); ok && strings.HasSuffix(before, "·") {
			v = indicator(truth)
		}
		text := written(v)
		if word, ok := v.(string); ok {
			text = strconv.Quote(word)
		}
		enclosed := strings.HasSuffix(before, "(") && strings.HasPrefix(after, ")")
		if strings.HasPrefix(text, "−") && !enclosed {
			text = "(" + text + ")"
		}
		out.WriteString(formula[from:at[0]] + text)
		from = at[1]
	}
	return out.String() + formula[from:]
}

// written gives a value to four figures, and a whole number in full.
func written(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case Degrees:
		return written(float64(v)) + "°"
	case float64:
		return decimal(either(math.Abs(v) >= 1000, "%.0f", "%.4g"), v)
	}
	return fmt.Sprint(value)
}
