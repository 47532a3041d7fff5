package search

import "slices"

// A flow says what some rules change in the paths from the parameters to the proposals.
type flow struct {
	namedBy  map[string][]string // for a name, the rules whose formulas use it
	cutOffBy map[string]string   // for a name that no longer reaches the proposals, a rule that is in its way
}

var flows memo[[9]string, flow]

func (p *Params) flow() flow {
	const remembered = 64
	formulas := p.formulas()
	if formulas == [9]string{} {
		return flow{}
	}
	return flows.get(formulas, remembered, func() flow { return flowOf(formulas) })
}

func flowOf(formulas [9]string) flow {
	f := flow{namedBy: map[string][]string{}, cutOffBy: map[string]string{}}
	reached := reaching(formulas)
	// Giving the paper its rules back one after another finds one for each name.
	restored := formulas
	for _, e := range slices.Backward(equations()) {
		r := rules[e.Rule]
		if r == nil || formulas[r.number] == "" {
			continue
		}
		if p, _ := compiled(r.Key, formulas[r.number]); p != nil {
			for _, name := range p.Names {
				f.namedBy[name] = append(f.namedBy[name], r.Key)
			}
		}
		restored[r.number] = ""
		for name := range reaching(restored) {
			if !reached[name] && f.cutOffBy[name] == "" {
				f.cutOffBy[name] = r.Key
			}
		}
	}
	return f
}

// reaching returns the names on which the proposals depend, by the table of stages.
func reaching(formulas [9]string) map[string]bool {
	reached, all := map[string]bool{}, equations()
	var visit func(name string)
	visit = func(name string) {
		if i := slices.IndexFunc(carriedOver, func(pair [2]string) bool { return pair[0] == name }); i >= 0 {
			name = carriedOver[i][1]
		}
		if reached[name] {
			return
		}
		reached[name] = true
		for _, e := range all {
			if slices.Contains(e.Gives, name) {
				for _, input := range e.inputs(formulas) {
					visit(input)
				}
			}
		}
	}
	visit("proposals")
	return reached
}

// inputs returns what an equation reads under some rules, with the key of its own.
func (e Equation) inputs(formulas [9]string) []string {
	if e.Rule == "" {
		return e.Reads
	}
	inputs := []string{e.Rule}
	p, _ := compiled(e.Rule, formulas[rules[e.Rule].number])
	if p != nil {
		inputs = append(inputs, p.Names...)
	}
	if p == nil || slices.Contains(p.Names, "paper") {
		inputs = append(inputs, e.Reads...)
	}
	return inputs
}

// equations lists those of all stages, in order.
func equations() (all []Equation) {
	for _, stage := range stages {
		all = append(all, stage.Equations...)
	}
	return all
}
