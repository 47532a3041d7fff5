// Package sim describes the two-layer circuit of Quantum Interference Proposal
// Search (D. J. Jacobs) and simulates it.
//
// A [Circuit] is a cost and two layers of angles. Package search makes one at
// every step, and [ReadCircuit] reads one from a file. A [Simulator] draws shots
// from it or gives its probabilities; it is one [Sampler], and a device can be
// another.
//
// # Engines
//
// The [StateVector] takes 8·2^n bytes for any graph. On a sparse graph the
// [LightCone] reaches thousands of qubits. Neither approximates, and what cannot
// fit in memory is refused with a [MemoryError]. Both hold their memory outside
// the Go heap, so close a Simulator when it is no longer needed. [Auto] takes the
// cheaper of the two.
//
// The [Cluster] engine is approximate. It runs any graph, but only circuits whose
// shots stay near one string, as a search's do; [Simulator.Measure] marks the
// others. It is used only if asked for, by name or with [Any].
//
// # What a seed guarantees
//
// The same circuit, engine and random generator give the same shots on any
// number of threads. The exact engines give different shots from one distribution,
// and so now and then do processors with different instruction sets. The
// environment variable QIPS_KERNELS chooses that set: avx512, avx2, neon or portable.
//
// # Packages below this one
//
// Package ising has bitstrings, models and problems, problemfile reads and writes
// problems, and qasm exports circuits. docs/performance.md compares the engines.
package sim
