package search

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Parameter describes one field of [Params].
type Parameter struct {
	Key     string // as in --set and settings files
	Symbol  string // as in the paper, where it has one
	Group   string
	Meaning string
	Default string
	Unit    string // "°" or empty

	Choices  []string // the values of a choice or a switch; nil for a number or a formula
	Min, Max float64  // the range of a number, or of the number that a formula gives
	Formula  bool     // it is a rule: a formula, or empty for the paper's equation

	Restart bool // it cannot change during a run
	Ours    bool // the default is our reading, not the paper's
	Major   bool // it is among the few that matter most; docs/tuning.md gives the method

	step       float64
	field      func(*Params) any
	result     any         // an example of what a formula gives
	conditions []condition // without which it is idle
}

// Parameters describes every parameter, grouped as the algorithm is.
func Parameters() []Parameter {
	all := make([]Parameter, len(table))
	for i, d := range table {
		all[i] = d.withPolicies()
	}
	return all
}

type span struct{ min, max, step float64 }

func number(key string, value float64, s span, field func(*Params) any) Parameter {
	p := Parameter{Key: key, Default: formatNumber(value), Min: s.min, Max: s.max, step: s.step, field: field}
	if _, ok := field(new(Params)).(*Degrees); ok {
		p.Unit = "°"
	}
	return p
}

func toggle(key string, value bool, field func(*Params) any) Parameter {
	return Parameter{Key: key, Default: strconv.FormatBool(value), Choices: []string{"false", "true"}, field: field}
}

func choice[T ~string](key string, values []T, field func(*Params) any) Parameter {
	p := Parameter{Key: key, Default: string(values[0]), field: field}
	for _, v := range values {
		p.Choices = append(p.Choices, string(v))
	}
	return p
}

func formulaFor(key string, result any, s span, field func(*Params) any) Parameter {
	return Parameter{Key: key, Formula: true, Min: s.min, Max: s.max, field: field, result: result}
}

func (d Parameter) written(symbol string) Parameter { d.Symbol = symbol; return d }
func (d Parameter) means(meaning string) Parameter  { d.Meaning = meaning; return d }
func (d Parameter) restarts() Parameter             { d.Restart = true; return d }
func (d Parameter) ours() Parameter                 { d.Ours = true; return d }
func (d Parameter) major() Parameter                { d.Major = true; return d }

func group(name string, members ...Parameter) []Parameter {
	for i := range members {
		members[i].Group = name
	}
	return members
}

// Range says in words which values the parameter takes.
func (d Parameter) Range() string {
	switch {
	case d.Formula:
		return "a formula for " + d.resultRange()
	case d.Choices != nil:
		return strings.Join(d.Choices, ", ")
	}
	return formatNumber(d.Min) + " to " + formatNumber(d.Max) + d.Unit
}

func formatNumber(x float64) string {
	if x != 0 && math.Abs(x) < 1e-4 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func (d Parameter) value(p *Params) reflect.Value { return reflect.ValueOf(d.field(p)).Elem() }

func (d Parameter) text(p *Params) string {
	v := d.value(p)
	switch {
	case v.CanFloat():
		return formatNumber(v.Float())
	case d.Key == policyKey:
		return cmp.Or(p.Policy, paperPolicy)
	}
	return fmt.Sprint(v.Interface())
}

// switchWords are the other ways in which people write a switch.
var switchWords = map[string]string{"on": "true", "yes": "true", "1": "true", "off": "false", "no": "false", "0": "false"}

// thousands matches 1.000, which is a thousand in much of the world.
var thousands = regexp.MustCompile(`^\+?[1-9]\d{0,2}(\.\d{3})+$`)

// set stores text in p, or changes nothing and says what is wrong with it.
func (d Parameter) set(p *Params, text string) error {
	v := d.value(p)
	word := strings.ToLower(strings.TrimSpace(text))
	switch {
	case d.Formula:
		return d.setFormula(p, text)
	case d.Key == policyKey:
		return p.setPolicy(word)
	}
	if d.Choices != nil {
		if spelled, ok := switchWords[word]; ok && v.Kind() == reflect.Bool {
			word = spelled
		}
		switch {
		case !slices.Contains(d.Choices, word):
			return fmt.Errorf("%s cannot be %q; choose from %s", d.Key, text, d.Range())
		case v.Kind() == reflect.Bool:
			v.SetBool(word == "true")
		default:
			v.SetString(word)
		}
		return nil
	}

	x, err := strconv.ParseFloat(strings.TrimSuffix(word, d.Unit), 64)
	switch {
	case strings.Contains(word, ","):
		return fmt.Errorf("%s cannot be %q; write a decimal with a point, and thousands with no separator", d.Key, text)
	case !v.CanFloat() && thousands.MatchString(word):
		return fmt.Errorf("%s is a whole number, so the point in %s may mark thousands; write it without, as %s",
			d.Key, word, strings.ReplaceAll(word, ".", ""))
	case err != nil || !(d.Min <= x && x <= d.Max):
		return fmt.Errorf("%s cannot be %q; give a number from %s", d.Key, text, d.Range())
	case v.CanFloat():
		v.SetFloat(x)
	case x != math.Trunc(x):
		return fmt.Errorf("%s cannot be %q; give a whole number from %s", d.Key, text, d.Range())
	default:
		v.SetInt(int64(x))
	}
	return nil
}

// nudged returns the value some steps away: choices and a rule's starting points wrap, numbers stop at their range.
func (d Parameter) nudged(p *Params, steps int) string {
	current, choices := d.text(p), d.Choices
	if d.Formula {
		if choices = d.StartingPoints(); !slices.Contains(choices, current) {
			return current // an arrow must not cost the user's own formula
		}
	}
	if count := len(choices); count > 0 {
		return choices[((slices.Index(choices, current)+steps)%count+count)%count]
	}
	x, _ := strconv.ParseFloat(current, 64)
	// Rounding to a millionth of a step keeps 0.1 + 0.2 readable and 0 reachable.
	grain := d.step / 1e6
	x = math.Round((x+float64(steps)*d.step)/grain) * grain
	return strconv.FormatFloat(min(max(x, d.Min), d.Max), 'g', 12, 64)
}
