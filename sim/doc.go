// Package sim describes the two-layer circuit of Quantum Interference Proposal
// Search (D. J. Jacobs) and simulates it exactly.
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
// the Go heap, so close a Simulator when it is no longer needed.
//
// # What a seed guarantees
//
// The same circuit, engine and random generator give the same shots on any
// number of threads. The two engines give different shots from one distribution,
// and so now and then do processors with different instruction sets. The
// environment variable QIPS_KERNELS chooses that set: avx512, avx2, neon or portable.
//
// # Packages below this one
//
// Package ising has bitstrings, models and problems, problemfile reads and writes
// problems, and qasm exports circuits. docs/performance.md describes the methods.
package sim
