package problemfile

import (
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
)

// A role is what a named value is to a problem.
type role string

const (
	roleBody      role = "the problem" // pairs whose name says nothing
	roleQ         role = "Q"
	roleJ         role = "J"
	roleQuadratic role = "quadratic"
	roleEdges     role = "edges"
	roleH         role = "h"
	roleLinear    role = "linear"
	roleOffset    role = "offset"
	roleVartype   role = "vartype"
	roleSense     role = "sense"
	roleKind      role = "kind"
	roleLabels    role = "labels"
	roleSize      role = "n"
	roleArcs      role = "directed"
	roleWeights   role = "weights" // of the terms that another part lists
	roleAside     role = "aside"   // changes nothing
)

func (r role) holdsPairs() bool {
	return r == roleBody || r == roleQ || r == roleJ || r == roleQuadratic || r == roleEdges
}

type namedRole struct {
	role
	names wordSet
}

var roleNames = []namedRole{
	{roleQ, words("|the", "q|qubo", "|matrix|mat|dict|dictionary|coefficients|terms")},
	{roleJ, words("j|jij|jmatrix|jdict|isingj|coupling|couplings|couplers")},
	{roleQuadratic, words("quad|quadratic", "|terms|biases|coefficients|coeffs")},
	{roleEdges, words("edges|weightededges|edgelist|elist|links")},
	{roleH, words("h|hi|hvector|hdict|isingh|field|fields|localfield|localfields")},
	{roleLinear, words("lin|linear", "|terms|biases|coefficients|coeffs")},
	{roleOffset, words("|energy|qubo|ising|constant", "offset")},
	{roleOffset, words("const|constant", "|term")},
	{roleVartype, words("vartype|variabletype|domain")},
	{roleSense, words("sense|objectivesense|direction|maximise|maximize|minimise|minimize")},
	{roleLabels, words("labels|variables|nodes|vertices|columns|index")},
	{roleLabels, words("var|variable", "names|labels|order")},
	{roleSize, words("n|size")},
	{roleSize, words("n|num|numberof", "vars|variables|qubits|spins|nodes|vertices")},
	{roleArcs, words("directed|multigraph")},
	{roleWeights, words("coeffs|coefs|coefficients|weights|values")},
	{roleAside, words("name|description|comment|comments|meta|metadata|info|graph|version|shape|dtype")},
	{roleAside, words("optimum|groundstate|groundstates")},
	{roleAside, words("|best|optimal", "solution|sample", "|s")},
}

// wordRoles tell a part by its value, whatever its name, as in "type": "ising".
var wordRoles = []namedRole{
	{roleVartype, words("ising|spin|spins|binary")},
	{roleSense, words("max|min", "|imise|imize|imisation|imization")},
	{roleKind, words("mis|mwis")},
	{roleKind, words("|max|maximum", "|weight|weighted", "independentset|clique")},
}

func roleOf(name string) role { return roleAmong(roleNames, name) }

func roleAmong(roles []namedRole, name string) role {
	if i := slices.IndexFunc(roles, func(r namedRole) bool { return r.names.has(name) }); i >= 0 {
		return roles[i].role
	}
	return ""
}

// altersObjective reports whether it would be wrong to ignore a lone value of this name.
func altersObjective(name string) bool {
	name = strings.ToLower(name)
	within := strings.Fields("scale scaling factor offset const shift convention budget capacity cardinality")
	return words("c|c0|e0").has(name) || strings.HasPrefix(name, "sign") ||
		slices.ContainsFunc(within, func(part string) bool { return strings.Contains(name, part) })
}

func roleOfItem(item literal.Item) role {
	name, isContainer := item.Key.Text(), item.Value.IsContainer()
	switch found := roleOf(name); {
	case found == roleLabels && !isContainer:
		return roleSize
	case name == "graph" && isContainer && item.Key.Kind == literal.Name:
		return roleBody
	case (found == roleEdges || found == roleWeights) && !isContainer: // their number
		return roleAside
	case found != "":
		return found
	case item.Value.Kind == literal.Text && item.HasKey() && roleAmong(wordRoles, item.Value.Text()) != "":
		return roleAmong(wordRoles, item.Value.Text())
	case item.Value.Kind == literal.Text && !item.HasKey(): // a docstring
	case isContainer:
		return roleBody
	case !item.HasKey() || altersObjective(name):
		item.Value.Fail("it is unclear what %s does to the objective; remove it, or name it offset if it is one",
			item.Name())
	}
	return roleAside
}
