package lightcone

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

const (
	mostVariables = 9 // in the factors of one pass
	blockBits     = 7 // one call of the kernel writes at most 2^blockBits chunks
	noQubit       = -1

	// emptyCell is a place in a tensor's storage that holds 0, as do those that
	// lie any real place beyond it.
	emptyCell = 1 << mostVariables
)

// A pass is a step compiled for the kernel: one sweep in which each chunk of
// the new register is a sum of terms, and each term is a chunk of the old one
// times a chunk of a table. The table spreads out the step's tensor, which is
// the product of its factors, summed over the variables that neither register
// holds.
type pass struct {
	qubit int // the one that it measures, or noQubit

	// A tensor is indexed by the variables of the factors, in the order: those
	// that a register holds, the outcome, and last the hidden ones.
	factors         []localFactor
	visible, hidden int
	weight          float64 // the amplitude of each value of the qubits that join

	terms    []kernel.Term
	cells    [][kernel.Lanes]uint16 // for each term and lane, its place in the tensor
	controls []int                  // for each bit of the table's row, its stride in the tensor

	// For each bit of the new register's chunk number, its stride in the old
	// register and in the table.
	sourceStrides, tableStrides []int
}

// A localFactor is a factor on two bits of a tensor's index.
type localFactor struct {
	a, b   uint8
	source int32
}

func (p *pass) outcomes() int {
	if p.qubit == noQubit {
		return 1
	}
	return 2
}

// chunks returns the length of the new register.
func (p *pass) chunks() int { return 1 << len(p.sourceStrides) }

// blockLength returns how many chunks one call of the kernel writes.
func (p *pass) blockLength() int { return min(p.chunks(), 1<<blockBits) }

// tableLength returns the chunks in the table of one outcome.
func (p *pass) tableLength() int { return len(p.terms) << len(p.controls) }

// tablesLength returns the chunks in the tables of all outcomes.
func (p *pass) tablesLength() int { return p.outcomes() * p.tableLength() }

// compile makes the pass that runs s from one layout to the next.
func compile(s step, in, out layout) pass {
	p := pass{qubit: noQubit, weight: 1}
	index := p.indexTensor(s, in, out)
	tensorStride := func(v variable) int {
		if at := slices.Index(index, v); at >= 0 {
			return 1 << at
		}
		return 0
	}
	p.makeTerms(s, in, out, tensorStride)
	for _, v := range out.high {
		tableStride := 0
		if stride := tensorStride(v); stride > 0 {
			tableStride = p.tableLength()
			p.controls = append(p.controls, stride)
		}
		p.sourceStrides = append(p.sourceStrides, in.stride(v))
		p.tableStrides = append(p.tableStrides, tableStride)
	}
	return p
}

// indexTensor orders the variables of the tensor, and returns them.
func (p *pass) indexTensor(s step, in, out layout) []variable {
	var held, outcome, hidden []variable
	for _, v := range s.variables() {
		switch {
		case in.has(v) || out.has(v):
			held = append(held, v)
		case v.moment() == measuredMoment:
			outcome, p.qubit = append(outcome, v), v.qubit()
		default:
			hidden = append(hidden, v)
		}
		if v.moment() == 0 && !in.has(v) {
			p.weight /= math.Sqrt2
		}
	}
	index := slices.Concat(held, outcome, hidden)
	p.visible, p.hidden = len(index)-len(hidden), len(hidden)
	for _, f := range s.factors {
		p.factors = append(p.factors, localFactor{uint8(slices.Index(index, f.a)), uint8(slices.Index(index, f.b)), f.source})
	}
	return index
}

// makeTerms makes a term for each value of the variables that leave the old
// register's address: those that are summed, and those that move into a lane.
// The table is 0 in the lanes where one that moves has its other value.
func (p *pass) makeTerms(s step, in, out layout, tensorStride func(variable) int) {
	var leaving []variable
	for _, v := range slices.Concat(in.lanes[:], in.high) {
		if slices.Contains(s.summed, v) || in.stride(v) > 0 && out.stride(v) == 0 {
			leaving = append(leaving, v)
		}
	}
	for values := range 1 << len(leaving) {
		value := func(v variable) int {
			if at := slices.Index(leaving, v); at >= 0 {
				return values >> at & 1
			}
			return 0
		}
		var offset, cell int
		for _, v := range leaving {
			offset += value(v) * in.stride(v)
			if slices.Contains(s.summed, v) {
				cell += value(v) * tensorStride(v)
			}
		}
		var keep, fixed int
		cells := [kernel.Lanes]uint16{uint16(cell)}
		for slot, v := range out.lanes {
			if v != noVariable && v == in.lanes[slot] {
				keep |= 1 << slot
			}
			fixed |= value(in.lanes[slot]) << slot
			halves := [2][]uint16{cells[:1<<slot], cells[1<<slot : 2<<slot]}
			for lane, cell := range halves[0] {
				halves[1][lane] = cell + uint16(tensorStride(v))
				if v == noVariable || slices.Contains(leaving, v) {
					halves[1-value(v)][lane] |= emptyCell
				}
			}
		}
		p.terms, p.cells = append(p.terms, kernel.NewTerm(offset, keep, fixed)), append(p.cells, cells)
	}
}

// contraction returns the kernel's description of one block.
func (p *pass) contraction() kernel.Contraction {
	low := min(len(p.sourceStrides), blockBits)
	tables := subsetSums(p.tableStrides[:low])
	rows := make([]kernel.Row, len(tables))
	for i, source := range subsetSums(p.sourceStrides[:low]) {
		rows[i] = kernel.Row{Source: uint32(source), Table: uint32(tables[i])}
	}
	return kernel.NewContraction(rows, p.terms)
}

// block returns what to add to the rows for the block that starts at a chunk.
func (p *pass) block(start int) (source, table int) {
	for bit := blockBits; start>>bit != 0; bit++ {
		set := start >> bit & 1
		source += set * p.sourceStrides[bit]
		table += set * p.tableStrides[bit]
	}
	return source, table
}
