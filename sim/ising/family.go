package ising

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Family names one instance of a benchmark problem of the paper's
// Supplementary Note 1. The same Family always gives the same problem.
type Family struct {
	Graph    string `json:"graph"` // K-rrg, complete, ring, square or triangular
	Model    string `json:"model"` // one of [ModelNames]
	N        int    `json:"n"`
	Instance int    `json:"instance"`
}

type namedFamily struct{ name, title, graph, model string }

// paperFamilies are the six of the paper's Table 1.
var paperFamilies = []namedFamily{
	{"ising3", "Ising 3-RRG", "3-rrg", "70a30f"},
	{"maxcut3", "MaxCut 3-RRG", "3-rrg", "maxcut"},
	{"mis3", "MIS 3-RRG", "3-rrg", "mis"},
	{"maxcut6", "MaxCut 6-RRG", "6-rrg", "maxcut-ln"},
	{"ewqd", "EWQD", "complete", "ewqd"},
	{"sk", "SK", "complete", "sk"},
}

// FamilyNames lists the paper's six families.
func FamilyNames() []string {
	var names []string
	for _, f := range paperFamilies {
		names = append(names, f.name)
	}
	return names
}

// NamedFamily returns an instance of one of [FamilyNames], or of any other
// pairing written GRAPH:MODEL, such as "ring:sk".
func NamedFamily(name string, n, instance int) (Family, error) {
	if graph, model, ok := strings.Cut(name, ":"); ok {
		return Family{graph, model, n, instance}, nil
	}
	for _, f := range paperFamilies {
		if f.name == name {
			return Family{f.graph, f.model, n, instance}, nil
		}
	}
	return Family{}, fmt.Errorf("there is no family %q; choose %s, or write GRAPH:MODEL", name, strings.Join(FamilyNames(), ", "))
}

func (f Family) named() namedFamily {
	i := slices.IndexFunc(paperFamilies, func(p namedFamily) bool { return p.graph == f.Graph && p.model == f.Model })
	if i >= 0 {
		return paperFamilies[i]
	}
	return namedFamily{name: f.Graph + ":" + f.Model, title: f.Model + " " + f.Graph}
}

// Name returns the name that [NamedFamily] takes.
func (f Family) Name() string { return f.named().name }

// Generate draws the instance.
func (f Family) Generate() (*Problem, error) {
	if err := checkSize(f.N, 0); err != nil {
		return nil, err
	}
	if f.Instance < 1 {
		return nil, fmt.Errorf("instances are numbered from 1, so %d is not one", f.Instance)
	}
	couplings, err := couplingModelNamed(f.Model)
	if err != nil {
		return nil, err
	}
	key := fnv.New64a()
	fmt.Fprintf(key, "%s:%s:%d:%d", f.Graph, f.Model, f.N, f.Instance)
	rng := rand.New(rand.NewPCG(key.Sum64(), uint64(f.Instance)))
	edges, err := graphEdges(f.Graph, f.N, rng)
	if err != nil {
		return nil, err
	}
	model := Model{H: make([]float64, f.N), J: edges}
	couplings.draw(model, rng)

	def := Definition{
		Name:      fmt.Sprintf("%s n=%d", f.named().title, f.N),
		Family:    &f,
		Kind:      couplings.kind,
		Objective: Objective{Sense: Minimize, Vartype: Spin, Linear: make([]float64, f.N)},
	}
	for i, h := range model.H {
		def.Objective.Linear[i] = 0 - h
	}
	for _, c := range model.J {
		def.Objective.Quadratic = append(def.Objective.Quadratic, Pair{c.I, c.J, -c.Weight})
		switch def.Kind {
		case MaxCut:
			def.Edges = append(def.Edges, Pair{c.I, c.J, -2 * c.Weight})
		case IndependentSet:
			def.Edges = append(def.Edges, Pair{c.I, c.J, 1})
		}
	}
	return NewProblem(def)
}
