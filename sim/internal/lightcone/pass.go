package lightcone

import (
	"math"
	"slices"
)

const (
	mostVariables = 9 // in the factors of one pass
	blockBits     = 8 // one call of the kernel writes at most 2^blockBits vectors
	noQubit       = -1

	// emptyCell is a place in a tensor's storage that holds 0, as do those that
	// lie any real place beyond it.
	emptyCell = 1 << mostVariables
)

// A pass is a step compiled for the kernel: one sweep in which each vector of
// the new register is a sum of terms, and each term is a vector of the old one
// times a vector of a table. The table spreads out the step's tensor, which is
// the product of its factors, summed over the variables that neither register
// holds.
type pass struct {
	qubit int // the one that it measures, or noQubit

	// A tensor is indexed by the variables of the factors, in the order: those
	// that a register holds, the outcome, and last the hidden ones.
	factors         []localFactor
	visible, hidden int
	weight          float64 // the amplitude of each value of the qubits that join

	terms    []term
	cells    [][lanes]uint16 // for each term and lane, its place in the tensor
	controls []int           // for each bit of the table's row, its stride in the tensor
	shuffles bool            // whether any term moves amplitudes between lanes

	// For each bit of the new register's vector number, its stride in the old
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

// vectors returns the length of the new register.
func (p *pass) vectors() int { return 1 << len(p.sourceStrides) }

// blockLength returns how many vectors one call of the kernel writes.
func (p *pass) blockLength() int { return min(p.vectors(), 1<<blockBits) }

// tableLength returns the vectors in the table of one outcome.
func (p *pass) tableLength() int { return len(p.terms) << len(p.controls) }

// tablesLength returns the vectors in the tables of all outcomes.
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
	p.shuffles = in.lanes != out.lanes
	for values := range 1 << len(leaving) {
		var t term
		var summedCell int
		value := func(v variable) (bit int, fixed bool) {
			if at := slices.Index(leaving, v); at >= 0 {
				return values >> at & 1, true
			}
			return 0, v == noVariable
		}
		for at, v := range leaving {
			t.offset += values >> at & 1 * in.stride(v)
			if slices.Contains(s.summed, v) {
				summedCell += values >> at & 1 * tensorStride(v)
			}
		}
		cells := [lanes]uint16(slices.Repeat([]uint16{uint16(summedCell)}, lanes))
		for slot := range laneBits {
			oldBit, oldFixed := value(in.lanes[slot])
			newBit, newFixed := value(out.lanes[slot])
			stride := tensorStride(out.lanes[slot])
			for lane := range lanes {
				bit := lane >> slot & 1
				if newFixed && bit != newBit {
					cells[lane] |= emptyCell
				}
				cells[lane] += uint16(bit * stride)
				if oldFixed {
					bit = oldBit
				}
				t.lanes[lane] |= uint32(bit << slot)
			}
		}
		p.terms, p.cells = append(p.terms, t), append(p.cells, cells)
	}
}

// rows returns where each vector of a block finds its first input and its row
// of the table.
func (p *pass) rows() []row {
	low := min(len(p.sourceStrides), blockBits)
	tables := subsetSums(p.tableStrides[:low])
	rows := make([]row, len(tables))
	for i, source := range subsetSums(p.sourceStrides[:low]) {
		rows[i] = row{uint32(source), uint32(tables[i])}
	}
	return rows
}

// block returns what to add to the rows for the block that starts at a vector.
func (p *pass) block(start int) (source, table int) {
	for bit := blockBits; start>>bit != 0; bit++ {
		set := start >> bit & 1
		source += set * p.sourceStrides[bit]
		table += set * p.tableStrides[bit]
	}
	return source, table
}
