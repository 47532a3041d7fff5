package lightcone

import "unsafe"

// The cost model, in nanoseconds on one AVX2 core. It only has to rank engines.
const (
	termCost  = 1.0  // one term of one vector
	passCost  = 40.0 // the overhead of a pass
	tableCost = 15.0 // filling one vector of a table
	qubitCost = 800  // a qubit's share of a circuit's angles and tensors
	orderCost = 0.15 // one unit of the order search's cost
)

// work returns the cost of running the pass once.
func (p *pass) work() float64 { return passCost + termCost*float64(p.vectors())*float64(len(p.terms)) }

// Cost estimates the nanoseconds that one core takes for 100 shots of a search.
func (p *Plan) Cost() float64 {
	n, done := p.graph.vertices(), 0
	cost := qubitCost * float64(n)
	for i := range p.passes {
		pass := &p.passes[i]
		done += pass.outcomes() - 1
		cost += float64(branches(done, n))*pass.work() + tableCost*float64(pass.tablesLength())
	}
	return cost
}

// leastCost is about what n qubits cost without any coupling.
func leastCost(n int) float64 { return float64(n) * (qubitCost + passCost*float64(branches(1, 2))) }

const (
	vectorBytes = uint64(unsafe.Sizeof(vector{}))
	rowBytes    = uint64(unsafe.Sizeof(row{}))
	matrixBytes = uint64(unsafe.Sizeof(matrix{}))
	passBytes   = 1024 // ample for a pass and its lists

	// A worker reads one register and writes one for each outcome.
	workerRegisters = 3
	// sparesPerWorker is how many waiting branches keep their registers. A worker
	// takes the smaller side of a split first, so 100 shots leave at most six.
	sparesPerWorker = 6

	// TooWideBytes is the least that a register wider than MaxWidth would need.
	TooWideBytes = workerRegisters * vectorBytes << (MaxWidth + 1 - laneBits)
)

func (p *Plan) registerLength() int { return 1 << max(p.width-laneBits, 0) }

// A Budget is what an [Engine] may use. No result depends on it.
type Budget struct {
	workers int
	spares  int // registers for branches that wait; the others are recomputed

	// Bytes is the most that the engine allocates, beside its results.
	Bytes uint64
}

// parallelCost is the Cost below which a second thread does not pay.
const parallelCost = 200_000

// Budget returns the quickest way to run within the given threads and bytes or,
// if there is none, the way that needs the least memory.
func (p *Plan) Budget(threads int, bytes uint64) Budget {
	fixed := uint64(p.graph.sources()) * matrixBytes
	for i := range p.passes {
		pass := &p.passes[i]
		fixed += passBytes + uint64(pass.tablesLength())*vectorBytes + uint64(pass.blockLength())*rowBytes
	}
	if p.Cost() < parallelCost {
		threads = 1
	}
	each := uint64(p.registerLength()) * vectorBytes
	registers := int(min((bytes-min(fixed, bytes))/each, uint64(threads)*(workerRegisters+sparesPerWorker)))
	b := Budget{workers: max(min(threads, registers/workerRegisters), 1)}
	b.spares = max(min(registers-b.workers*workerRegisters, b.workers*sparesPerWorker), 0)
	b.Bytes = fixed + uint64(b.workers*workerRegisters+b.spares)*each
	return b
}
