package cluster

import (
	"unsafe"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/ising"
)

// The cost model, in nanoseconds on one core. BenchmarkCluster in package search
// prints it beside the real times.
const (
	couplingCost = 150
	qubitCost    = 900
	inverseCost  = 0.2 // times n³
	shotCost     = 4000
	groupCost    = 250_000 // a shot, over n: in a small problem, groups take more companions
)

// Cost estimates the nanoseconds that one core takes for a search's circuit.
func Cost(graph ising.Model, shots int) float64 {
	n := float64(graph.N())
	cost := couplingCost*float64(len(graph.J)) + qubitCost*n + (shotCost+groupCost/max(n, 20))*float64(shots)
	if inverts(graph.N(), len(graph.J)) {
		cost += inverseCost * n * n * n
	}
	return cost
}

// Bytes returns the most that an Engine allocates, beside its results.
func Bytes(graph ising.Model, threads int) uint64 {
	const (
		couplingBytes = 256 // two arcs in each list, and the reduced circuit
		laneBytes     = 36
		qubitBytes    = 640
		pairBytes     = 48
		pathBytes     = 16
	)
	n := graph.N()
	lanes := 2*len(graph.J) + n*(kernel.OctetLanes-1)
	if isDense(n, len(graph.J)) {
		lanes = n * (n + kernel.OctetLanes)
	}
	states := 1 << mostHubs(n)
	workerBytes := int(unsafe.Sizeof(worker{})) + pathBytes*(states*states+n*(states+1))
	bytes := uint64(couplingBytes*len(graph.J) + laneBytes*lanes + (qubitBytes+3*pathBytes*states)*n + workerBytes*threads)
	if inverts(n, len(graph.J)) {
		bytes += pairBytes * uint64(rowStart(n))
	}
	return bytes
}
