package problemfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/lp"
)

// maxTerms is the most lines of data that a problem within the limits needs.
const maxTerms = 2*ising.MaxCouplings + ising.MaxVariables

// A content is what a reading finds in a file, before the options give it a meaning: terms or edges, or an LP model.
type content struct {
	labels  []string
	places  map[string]int // in labels, while they are being gathered
	unnamed bool           // the labels only count from 0
	terms   []term
	rounded bool
	model   *lp.Model

	sense           ising.Sense   // where the file or its format states it
	speaksOfMaximum bool          // a title does, which is not read
	vartype         ising.Vartype // where the file or its format states it
	usual           ising.Vartype // what to take if neither the file nor the options say
	mirrored        bool          // a pair is expected both ways, as in a matrix
	halfStated      error         // why the pairs do for a graph, but not for an objective
	trueSquares     bool          // i·i is a product, and not a way to write a linear term

	graph      bool // the terms are edges
	mayBeGraph bool // they are if --as says so
	kind       ising.Kind
	repeats    repeatRule
	weights    map[string]float64 // of the vertices, by label; any other weighs 1
}

func (r *reading) readLP(d *document) { r.model, r.vartype = lp.Parse(d.Text), ising.Binary }

// A term multiplies two variables, or one if j is none, or none at all.
type term struct {
	i, j, line int32
	weight     float64
}

const none = -1

func (t term) isPair() bool { return t.j != none && t.i != t.j }

// key is the same for a pair either way round.
func (t term) key() uint64 { return uint64(min(t.i, t.j))<<32 | uint64(max(t.i, t.j)) }

func (c *content) add(line, i, j int, weight float64) {
	textfile.Limit(line, "terms", len(c.terms)+1, maxTerms)
	if len(c.terms) == cap(c.terms) { // append alone grows a long slice by a quarter at a time
		c.terms = slices.Grow(c.terms, len(c.terms))
	}
	c.terms = append(c.terms, term{int32(i), int32(j), int32(line), weight})
}

// addProduct adds a weight on the product of some variables, which quoted names for a fault.
func (c *content) addProduct(line int, quoted func() string, places []int, weight float64) {
	if len(places) <= 2 {
		places = append(places, none, none)
		c.add(line, places[0], places[1], weight)
	} else if weight != 0 {
		textfile.Fail(line, "the term %s multiplies %d variables, and qips reads at most pairs; "+
			"reduce the terms to pairs first, as dimod.make_quadratic does", quoted(), len(places))
	}
}

// place returns the place of a label, which it adds if it is new.
func (c *content) place(line int, label string) int {
	place, known := c.places[label]
	if !known {
		textfile.Limit(line, "variables", len(c.labels)+1, ising.MaxVariables)
		place, c.places[label], c.labels = len(c.labels), len(c.labels), append(c.labels, label)
	}
	return place
}

func (c *content) has(is func(term) bool) bool {
	return slices.ContainsFunc(c.terms, func(t term) bool { return t.weight != 0 && is(t) })
}

func (c *content) hasDiagonal() bool { return c.has(func(t term) bool { return !t.isPair() }) }

func (c *content) hasNegative() bool { return c.has(func(t term) bool { return t.weight < 0 }) }

// isGraphLike reports whether the diagonal is zero, or only marks loops in a matrix of zeros and ones.
func (c *content) isGraphLike() bool {
	return c.mayBeGraph && (!c.hasDiagonal() || c.mirrored && !c.has(func(t term) bool { return t.weight != 1 }))
}

// A repetition says how the pairs of some terms recur.
type repetition struct {
	repeated  bool // some pair is listed again
	uneven    bool // and not just once more with the same weight
	symmetric bool // every pair is listed twice, with nearly one weight
}

func repetitionOf(terms []term) repetition {
	pairs := slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return !t.isPair() || t.weight == 0 })
	slices.SortFunc(pairs, func(a, b term) int { return cmp.Compare(a.key(), b.key()) })
	found := repetition{symmetric: len(pairs) > 0}
	for start, end := 0, 1; start < len(pairs); start, end = end, end+1 {
		for end < len(pairs) && pairs[end].key() == pairs[start].key() {
			end++
		}
		first, last := pairs[start].weight, pairs[end-1].weight
		found.repeated = found.repeated || end-start > 1
		found.uneven = found.uneven || end-start > 2 || first != last
		found.symmetric = found.symmetric && end-start == 2 && nearlyEqual(first, last)
	}
	return found
}

// nearlyEqual allows for the rounding in a computed matrix that is meant to be symmetric.
func nearlyEqual(a, b float64) bool { return max(a-b, b-a) <= 1e-12*max(a, -a) }

// A wordSet holds names without their case, spaces, hyphens or underscores.
type wordSet map[string]bool

// words returns every name that takes one of the alternatives of each part, as "q|qubo" and "|matrix" give four.
func words(parts ...string) wordSet {
	set := wordSet{"": true}
	for _, part := range parts {
		longer := wordSet{}
		for start := range set {
			for end := range strings.SplitSeq(part, "|") {
				longer[start+end] = true
			}
		}
		set = longer
	}
	return set
}

var nameFiller = strings.NewReplacer(" ", "", "_", "", "-", "")

func (set wordSet) has(name string) bool {
	return set[nameFiller.Replace(strings.ToLower(startOf(name)))]
}

// startOf is as much of a line or a name as tells what kind it is.
func startOf(text string) string { return text[:min(len(text), 200)] }

// mapped returns what f makes of each element.
func mapped[From, To any](elements []From, f func(From) To) []To {
	results := make([]To, len(elements))
	for i, element := range elements {
		results[i] = f(element)
	}
	return results
}

func areDistinct[T cmp.Ordered](values []T) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values)
}

func countOf[T any](elements []T, is func(T) bool) (n int) {
	for _, element := range elements {
		if is(element) {
			n++
		}
	}
	return n
}
