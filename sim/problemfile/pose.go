package problemfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// This file joins a reading with the user's options: what they rule out, what they leave open, and the problem.

// objection returns the reason why a reading cannot use one of the options, or nil.
func (r *reading) objection() error {
	o := r.opts
	unused := func(flag, purpose string) error {
		return fmt.Errorf("%s %s, and as %s this file has none; leave the flag out", flag, purpose, r.format)
	}
	// A graph's vertices are bits, but where it may have been taken for one in error, the flag says so.
	sureGraph := o.As != "" || o.Format != "" ||
		!slices.Contains([]string{"edgelist", "gset", "literal", "npy"}, r.format)
	switch graph := r.graph || o.As != ""; {
	case o.Index > 1 && r.format != "orlib":
		return unused("--index", "chooses among the problems of an orlib file")
	case o.Penalty != 0 && r.model == nil:
		return unused("--penalty", "weighs the constraints of an LP file")
	case o.IgnoreCounts && !r.counted:
		return unused("--ignore-counts", "overrules the counts of a header")
	case o.FirstLine != "" && o.FirstLine != r.firstLine:
		return unused("--first-line", "says how to start a list of pairs")
	case o.As != "" && !r.graph && !r.mayBeGraph:
		return fmt.Errorf("--as %s applies to graphs, but this file holds an objective; leave the flag out", o.As)
	case o.As != "" && !r.graph && !r.isGraphLike():
		return fmt.Errorf("--as %s applies to graphs, but this has weights on its diagonal, as a QUBO or a Laplacian "+
			"does; leave the flag out, or set the diagonal to zero if it only holds loops", o.As)
	case graph && (o.Vartype == ising.Spin || o.Vartype != "" && !sureGraph):
		return errors.New("--vartype applies to the terms of an objective, " +
			"but this file is read as the edges of a graph; leave the flag out")
	case o.Vartype != "" && r.vartype != "" && o.Vartype != r.vartype:
		return fmt.Errorf("its variables are %s, which contradicts --vartype %s; leave the flag out", r.vartype,
			o.Vartype)
	}
	return nil
}

// open lists the ways to settle what neither the file nor the options say. They are nil if those say all.
func (r *reading) open() (reason string, ways []Candidate) {
	if r.graph || r.opts.As != "" || cmp.Or(r.vartype, r.opts.Vartype, r.usual) != "" {
		return "", nil
	}
	reason = "it does not say whether its variables are bits or spins"
	if r.isGraphLike() {
		reason = "it has the shape of an adjacency matrix, so it may be a graph, a QUBO or an Ising model"
		ways = append(ways, Candidate{Options{As: ising.MaxCut}, "a graph to cut"})
	}
	if r.isGraphLike() && r.opts.Sense != ising.Minimize {
		ways = append(ways, Candidate{Options{As: ising.IndependentSet}, "its largest independent set"},
			Candidate{Options{As: ising.Clique}, "its largest clique"})
	}
	return reason, append(ways, Candidate{Options{Vartype: ising.Binary}, "a QUBO over 0 and 1"},
		Candidate{Options{Vartype: ising.Spin}, "an Ising model over -1 and +1"})
}

// pose returns the problem of the chosen reading.
func (r *reading) pose() (def ising.Definition) {
	switch {
	case r.model != nil:
		def = r.poseLP()
	case r.graph || r.opts.As != "":
		def = r.poseGraph()
	default:
		def = r.poseObjective()
	}
	if def.Rounded = def.Rounded || r.rounded; def.Rounded {
		r.note("A number has more digits than 64 bits hold, so it was rounded, and no optimum is called exact.")
	}
	if r.speaksOfMaximum && r.opts.Sense == "" && def.Objective.Sense == ising.Minimize {
		r.note("A title speaks of maximising, but the objective is minimised. Add --maximize if that is meant.")
	}
	r.cleanLabels(def.Labels)
	return def
}

// senseOf returns the sense to use for a file whose own is given.
func (r *reading) senseOf(own ising.Sense) ising.Sense {
	if r.opts.Sense != "" && r.opts.Sense != own {
		r.note("%s overrides the file's sense, which is %s.", Options{Sense: r.opts.Sense}.Flags(), own)
	}
	return cmp.Or(r.opts.Sense, own)
}

func (r *reading) poseObjective() ising.Definition {
	textfile.Raise(r.halfStated)
	vartype, sense := cmp.Or(r.vartype, r.opts.Vartype, r.usual), r.senseOf(cmp.Or(r.sense, ising.Minimize))
	ownLinear := slices.ContainsFunc(r.terms, func(t term) bool { return t.i != none && t.j == none })
	terms := slices.Clone(r.terms)
	for k, t := range terms {
		switch {
		case t.i != t.j || t.i == none || vartype != ising.Spin || t.weight == 0:
		case r.trueSquares || ownLinear:
			terms[k].i, terms[k].j = none, none
			r.tally(int(t.line), "A spin times itself is 1, so its weight went to the constant")
		default:
			r.tally(int(t.line), "Took an entry of the diagonal as a spin's linear weight")
		}
	}
	def, pairs := objectiveOf(len(r.labels), terms, sense, vartype)
	if !r.unnamed {
		def.Labels = r.labels
	}
	switch above := func(t term) bool { return t.isPair() && t.i < t.j }; {
	case r.mirrored && r.has(above) && r.has(func(t term) bool { return t.isPair() && !above(t) }):
		r.note("Both triangles count: a pair weighs Q[i][j] + Q[j][i].")
	case !r.mirrored && pairs.repeated:
		r.note("Added up the weights of pairs that are listed more than once.")
	}
	if r.mayBeGraph && sense == ising.Minimize && vartype == ising.Binary && !r.hasNegative() {
		r.note("No weight is negative, so all zeros is a minimum. Add --maximize, or --as for a graph, " +
			"if that is meant.")
	}
	if r.isGraphLike() && r.has(term.isPair) && r.opts.Vartype == "" && vartype == ising.Binary {
		r.note("Read as a QUBO. It can also be read with --as maxcut (a graph to cut) " +
			"or --vartype spin (an Ising model).")
	}
	return def
}

// objectiveOf adds terms up. Where that could lose digits, it keeps them apart as well.
func objectiveOf(n int, terms []term, sense ising.Sense, vartype ising.Vartype) (def ising.Definition,
	pairs repetition) {
	o := ising.Objective{Sense: sense, Vartype: vartype, Linear: make([]float64, n)}
	pairs = repetitionOf(terms)
	summed, fractional, size := pairs.uneven, false, 0.0
	for _, t := range terms {
		sum := &o.Constant
		if t.i != none {
			sum = &o.Linear[t.i]
		}
		if t.isPair() && t.weight != 0 {
			o.Quadratic = append(o.Quadratic, ising.Pair{I: int(t.i), J: int(t.j), Weight: t.weight})
		} else if t.weight != 0 {
			summed, *sum = summed || *sum != 0, *sum+t.weight
		}
		fractional, size = fractional || t.weight != math.Trunc(t.weight), size+math.Abs(t.weight)
	}
	if math.IsInf(size, 0) {
		textfile.Fail(0, "the coefficients must be finite numbers with a finite sum; scale them down")
	}
	if def.Objective = o; !summed || !fractional && size <= 1<<53 {
		return def, pairs
	}
	def.Terms = make([]ising.Pair, 0, len(terms))
	for _, t := range terms {
		if t.j == none {
			t.j = t.i
		}
		if t.weight != 0 {
			def.Terms = append(def.Terms, ising.Pair{I: int(t.i), J: int(t.j), Weight: t.weight})
		}
	}
	return def, pairs
}

func (r *reading) poseLP() ising.Definition {
	m := *r.model
	m.Objective.Sense = r.senseOf(m.Objective.Sense)
	m.Penalise(r.opts.Penalty)
	if r.opts.Penalty != 0 && m.Constraints == nil {
		textfile.Fail(0, "--penalty weighs the constraints of an LP file, and this one has none that needs it; "+
			"leave the flag out")
	}
	return m.Definition
}
