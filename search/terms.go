package search

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/search/suggest"
	"github.com/qips-explorer/qips/sim"
)

// A Term is a name that a rule may use, with its value on one circuit.
type Term struct {
	Name, Meaning string
	Value         any // a float64, bool or string, or nil where there is none
}

// Text returns the value, rounded for reading.
func (t Term) Text() string { return valueText(t.Value) }

// A scope is all that a formula can see.
type scope struct {
	Row
	search  *Search // nil for rule_energy, which sees only the counts
	paper   any
	rng     *rand.Rand
	circuit *sim.Circuit // only for the symbols of an explanation
	candidate
}

// A candidate is what differs between the evaluations of rule_seed. Other rules have only its draws.
type candidate struct {
	member          Seed
	service         service
	uniform, normal float64
}

func (sc *scope) beginDraws(r *rule) {
	const streamsPerCircuit = 16
	sc.rng = stream(sc.search.seed, forRules, sc.Circuit*streamsPerCircuit+r.number)
	sc.draw()
}

func (sc *scope) draw() { sc.uniform, sc.normal = sc.rng.Float64(), sc.rng.NormFloat64() }

// A term says how to read one name from a scope.
type term struct {
	name, meaning string
	example       any // of its type
	get           func(*scope) any
	ofMember      bool // it differs among the candidates of rule_seed
	ofParams      bool // it needs no circuit
}

func numberTerm(name, meaning string, get func(*scope) float64) term {
	return term{name: name, meaning: meaning, example: 0.0, get: func(sc *scope) any { return get(sc) }}
}

func memberTerm(name, meaning string, get func(*scope) float64) term {
	t := numberTerm(name, meaning, get)
	t.ofMember = true
	return t
}

var memberTerms = []term{
	memberTerm("place", "The member's place in the frontier, from 1 for the best.",
		func(sc *scope) float64 { return float64(sc.member.Place) }),
	memberTerm("objective", "Its objective, in the problem's units and sense.", func(sc *scope) float64 {
		bits := sc.member.Bits
		return sc.search.objectives.get(bits, 8*sc.Params.FrontierSize(),
			func() float64 { return sc.Problem.Value(bits) })
	}),
	memberTerm("uses", "Times that it has been the seed.", func(sc *scope) float64 { return float64(sc.service.uses) }),
	memberTerm("age", "Circuits since it joined; 0 if the last one found it.",
		func(sc *scope) float64 { return float64(sc.Before.Circuit - sc.service.joinedAt) }),
}

var runTerms = []term{
	memberTerm("uniform", "A draw from 0 to 1, the same wherever the formula names it.",
		func(sc *scope) float64 { return sc.uniform }),
	memberTerm("normal", "A standard normal draw, likewise.", func(sc *scope) float64 { return sc.normal }),
	numberTerm("n", "Variables in the problem.", func(sc *scope) float64 { return float64(sc.Problem.N()) }),
	numberTerm("budget", "Circuits in the whole run.",
		func(sc *scope) float64 { return float64(sc.Params.Budget(sc.Problem.N())) }),
	numberTerm("rounds", "Rounds in the whole run.",
		func(sc *scope) float64 { return float64(sc.Params.Budget(sc.Problem.N()) / sc.Params.SeedsPerRound) }),
}

// carriedOver are the names for what the last circuit left, each with its field. One that has
// its field's own name means the field itself from the equation that gives it.
var carriedOver = [][2]string{
	{"t_before", "t_retained"}, {"s_before", "s"}, {"f_qip_before", "f_qip"},
	{"since_contracted", "since_contracted"}, {"since_accepted", "since_accepted"},
	{"f_jit", "f_jit"}, {"f_0", "f_0"}, {"best", "best"}, {"worst", "worst"},
}

// counts are the fields that rule_energy may use, so that its landscape can be drawn.
var counts = []string{"n_seed", "n_unique", "shots", "e_seed", "e_unique"}

// termsOf lists the names of a rule, those nearest to it first. Where two have one name, the first stands.
func termsOf(key string) (terms []term) {
	if key == "rule_seed" {
		terms = slices.Clone(memberTerms)
	} else {
		d, _ := FindParameter(key)
		paper := func(sc *scope) any { return sc.paper }
		terms = []term{{name: "paper", meaning: "What the paper's rule gives here.", example: d.result, get: paper}}
	}
	for _, name := range slices.Backward(givenBefore(key)) {
		f, ok := findField(name)
		if ok && (f.Zero != "" || name == "proposer") && (key != "rule_energy" || slices.Contains(counts, name)) {
			terms = append(terms, fieldTerm(f))
		}
	}
	if key != "rule_energy" {
		for _, pair := range carriedOver {
			terms = append(terms, carriedTerm(pair[0], pair[1]))
		}
		terms = append(terms, runTerms...)
	}
	for _, d := range table {
		// rounds is among the run's terms, since the parameter may be 0.
		if d.Choices == nil && !d.Formula && d.Key != "rounds" {
			terms = append(terms, parameterTerm(d))
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(terms, func(t term) bool {
		twice := seen[t.name]
		seen[t.name] = true
		return twice
	})
}

// givenBefore lists what the equations before a rule's have given.
func givenBefore(key string) (names []string) {
	for _, stage := range stages {
		for _, e := range stage.Equations {
			if e.Rule == key {
				return names
			}
			names = append(names, e.Gives...)
		}
	}
	return names
}

func findField(name string) (Field, bool) {
	i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == name })
	return fields[max(i, 0)], i >= 0
}

// asFloat leaves all but an int as it is.
func asFloat(value any) any {
	if whole, ok := value.(int); ok {
		return float64(whole)
	}
	return value
}

func fieldTerm(f Field) term {
	get := func(sc *scope) any { return asFloat(f.get(sc.Row)) }
	return term{name: f.Name, meaning: f.Meaning, example: asFloat(f.Zero), get: get}
}

func carriedTerm(name, field string) term {
	f, _ := findField(field)
	meaning := fmt.Sprintf("The field %s, as the last circuit left it.", field)
	return numberTerm(name, meaning, func(sc *scope) float64 {
		last := &Record{Circuit: sc.Before.Circuit, After: sc.Before, Decision: &Decision{Next: sc.Before.Controller}}
		return asFloat(f.get(Row{last, sc.Problem})).(float64)
	})
}

func parameterTerm(d Parameter) term {
	t := numberTerm(d.Key, d.Meaning, func(sc *scope) float64 {
		if v := d.value(sc.Params); v.CanFloat() {
			return v.Float()
		}
		return float64(d.value(sc.Params).Int())
	})
	t.ofParams = true
	return t
}

func (r *rule) find(name string) int {
	return slices.IndexFunc(r.terms, func(t term) bool { return t.name == name })
}

// example returns a value of a name's type, or says why the rule cannot use that name.
func (r *rule) example(name string) (any, error) {
	if i := r.find(name); i >= 0 {
		return r.terms[i].example, nil
	}
	f, isField := findField(name)
	carried := slices.IndexFunc(carriedOver, func(pair [2]string) bool { return pair[1] == name })
	switch {
	case name == "paper":
		return nil, errors.New("the paper draws its seeds at random, so it has no score; an empty rule is the paper's")
	case slices.ContainsFunc(memberTerms, func(t term) bool { return t.name == name }):
		return nil, fmt.Errorf("only rule_seed has a member's %s", name)
	case r.Key == "rule_energy" && (isField || rules["rule_t"].find(name) >= 0):
		return nil, fmt.Errorf("the pseudo-energy depends on the counts alone, so that its landscape can be drawn, "+
			"and %s is none", name)
	case carried >= 0:
		return nil, fmt.Errorf("%s is not known yet; %s is what the last circuit left", name, carriedOver[carried][0])
	case isField && (f.Zero != "" || name == "proposer"):
		return nil, fmt.Errorf("%s is not known yet: it comes from the stage %q", name, stageGiving(name))
	case isField, slices.ContainsFunc(table, func(d Parameter) bool { return d.Key == name }):
		return nil, fmt.Errorf("%s is no number, so a formula cannot use it", name)
	}
	return nil, fmt.Errorf("there is no name %q; the nearest is %q", name, suggest.Nearest(name, r.names()))
}

func (r *rule) names() (names []string) {
	for _, t := range r.terms {
		names = append(names, t.name)
	}
	return names
}

func stageGiving(name string) string {
	gives := func(e Equation) bool { return slices.Contains(e.Gives, name) }
	return stages[slices.IndexFunc(stages, func(s Stage) bool { return slices.ContainsFunc(s.Equations, gives) })].Name
}
