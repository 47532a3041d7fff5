package problemfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/lp"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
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

// sortLabels puts labels that are all whole numbers in their order. Others stay as they first appear.
// 1.0 is another spelling of 1, but 01 is another label.
func (c *content) sortLabels() {
	values, whole := table.Wholes(c.labels)
	if !whole {
		return
	}
	for i, label := range c.labels {
		if !isPadded(label) {
			c.labels[i] = strconv.Itoa(values[i])
		}
	}
	c.sortBy(func(label string) int { value, _ := strconv.Atoi(label); return value })
}

// sortBy orders the labels by a rank, and then by their text. Equal ones become one variable.
func (c *content) sortBy(rank func(label string) int) {
	compare := func(a, b string) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), strings.Compare(a, b)) }
	sorted := slices.Compact(slices.SortedFunc(slices.Values(c.labels), compare))
	place := func(label string) int { i, _ := slices.BinarySearchFunc(sorted, label, compare); return i }
	c.renumber(mapped(c.labels, place), sorted)
}

func isPadded(label string) bool {
	return len(label) > 1 && label[0] == '0' && strings.Trim(label, "0123456789") == ""
}

// renumber moves each variable to its new place among new labels.
func (c *content) renumber(places []int, labels []string) {
	places = append([]int{none}, places...) // so that none stays
	for k, t := range c.terms {
		c.terms[k].i, c.terms[k].j = int32(places[t.i+1]), int32(places[t.j+1])
	}
	c.labels, c.places = labels, nil
}

// fill numbers the n variables that a header declares, unused ones too, from 0 or else from 1.
func (r *reading) fill(line, n int) {
	r.sortLabels()
	values, whole := table.Wholes(r.labels)
	first := 0
	if slices.Contains(values, n) {
		first = 1
	}
	outside := func(value int) bool { return value < first || value >= first+n }
	if !whole || slices.ContainsFunc(values, outside) || !areDistinct(values) {
		r.checkCount(line, map[bool]string{false: "variables", true: "vertices"}[r.graph], n, len(r.labels), 0)
		return
	}
	for i := range values {
		values[i] -= first
	}
	r.counted = true
	r.renumber(values, numbered(first, n))
	r.note("Took the number of vertices or variables from line %d. They count from %d.", line, first)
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
	distinct  int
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
		found.distinct++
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
