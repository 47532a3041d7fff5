package lightcone

import (
	"unsafe"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

const (
	chunkBytes  = uint64(unsafe.Sizeof(kernel.Chunk{}))
	rowBytes    = uint64(unsafe.Sizeof(kernel.Row{}))
	matrixBytes = uint64(unsafe.Sizeof(matrix{}))
	passBytes   = 1024 // ample for a pass and its lists

	// A worker reads one register and writes one for each outcome.
	workerRegisters = 3
	// sparesPerWorker is how many waiting branches keep their registers. A worker
	// takes the smaller side of a split first, so 100 shots leave at most six.
	sparesPerWorker = 6

	// TooWideBytes is the least that a register wider than MaxWidth would need.
	TooWideBytes = workerRegisters * chunkBytes << (MaxWidth + 1 - kernel.LaneBits)
)

// registerPitch returns the chunks set aside for a register. The padding keeps
// equal addresses of different registers out of one set of the cache.
func (p *Plan) registerPitch() int { return 1<<max(p.width-kernel.LaneBits, 0) + 5 }

func (p *Plan) tablesLength() (chunks int) {
	for i := range p.passes {
		chunks += p.passes[i].tablesLength()
	}
	return chunks
}

// A Budget is what an [Engine] may use. No result depends on it.
type Budget struct {
	workers int
	spares  int // registers for branches that wait; the others are recomputed

	// Bytes is the most that the engine allocates, beside its results.
	Bytes uint64
}

func (b Budget) registers() int { return b.workers*workerRegisters + b.spares }

// parallelCost is the Cost below which a second thread does not pay.
const parallelCost = 200_000

// Budget returns the quickest way to run within the given threads and bytes or,
// if there is none, the way that needs the least memory.
func (p *Plan) Budget(threads int, bytes uint64) Budget {
	fixed := uint64(p.graph.sources())*matrixBytes + uint64(p.tablesLength())*chunkBytes
	for i := range p.passes {
		fixed += passBytes + uint64(p.passes[i].blockLength())*rowBytes
	}
	if p.Cost() < parallelCost {
		threads = 1
	}
	each := uint64(p.registerPitch()) * chunkBytes
	registers := int(min((bytes-min(fixed, bytes))/each, uint64(threads)*(workerRegisters+sparesPerWorker)))
	b := Budget{workers: max(min(threads, registers/workerRegisters), 1)}
	b.spares = max(min(registers-b.workers*workerRegisters, b.workers*sparesPerWorker), 0)
	b.Bytes = fixed + uint64(b.registers())*each
	return b
}
