package tune

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// standInSize is where a replicate takes a fraction of a second.
const standInSize = 16

// StandIn returns a small problem like a costly one, or nil if that is small
// already. For a built-in family it is a smaller instance. For any other it is a
// connected part, with the remaining variables left out. Its Name says which.
// What is better on a stand-in need not be better on the problem.
func StandIn(problem *ising.Problem) *ising.Problem {
	if problem.Check() != nil || problem.N() <= standInSize {
		return nil
	}
	if problem.Family != nil {
		smaller := *problem.Family
		for smaller.N = standInSize; smaller.N > standInSize-4; smaller.N-- { // a lattice takes only some sizes
			if standIn, err := smaller.Generate(); err == nil {
				return standIn
			}
		}
	}
	return part(problem, connected(problem.Model(), standInSize))
}

// connected lists count variables breadth first, from the lowest not yet reached.
func connected(model ising.Model, count int) (variables []int) {
	neighbours := model.Neighbours()
	add := func(variable int) {
		if len(variables) < count && !slices.Contains(variables, variable) {
			variables = append(variables, variable)
		}
	}
	visited := 0
	for root := 0; len(variables) < count; root++ {
		add(root)
		for ; visited < len(variables); visited++ {
			for _, next := range neighbours[variables[visited]] {
				add(next.Variable)
			}
		}
	}
	return variables
}

// part keeps the terms of the objective that lie within some variables. In an
// objective of bits that holds the others at 0.
func part(problem *ising.Problem, variables []int) *ising.Problem {
	whole := problem.Objective
	objective := ising.Objective{Sense: whole.Sense, Vartype: whole.Vartype}
	for _, variable := range variables {
		objective.Linear = append(objective.Linear, whole.Linear[variable])
	}
	for _, term := range whole.Quadratic {
		i, j := slices.Index(variables, term.I), slices.Index(variables, term.J)
		if i >= 0 && j >= 0 {
			term.I, term.J = min(i, j), max(i, j)
			objective.Quadratic = append(objective.Quadratic, term)
		}
	}
	name := fmt.Sprintf("%d variables of %s", len(variables), problem.Name)
	standIn, _ := ising.NewProblem(ising.Definition{Name: name, Objective: objective}) // part of a valid one
	return standIn
}
