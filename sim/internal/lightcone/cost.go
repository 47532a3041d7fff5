package lightcone

// The cost model, in nanoseconds on one core with vector kernels. It only has
// to rank the engines.
const (
	termCost         = 1.0  // one term of one chunk
	uncachedTermCost = 2.5  // the same in a register of over cachedChunks
	passCost         = 40.0 // the overhead of a pass
	tableCost        = 15.0 // filling one chunk of a table
	qubitCost        = 800  // a qubit's share of a circuit's angles and tensors
	orderCost        = 0.15 // one unit of the order search's cost
)

// cachedChunks is the longest register that a second-level cache holds twice.
const cachedChunks = 1 << 12

// work returns the cost of running the pass once.
func (p *pass) work() float64 {
	each := termCost
	if p.chunks() > cachedChunks {
		each = uncachedTermCost
	}
	return passCost + each*float64(p.chunks())*float64(len(p.terms))
}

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
