// Package statevec simulates a reduced circuit on a full state vector, in two
// sweeps over memory.
//
// The first sweep writes each row: the first phase, and the first layer's
// rotations of the low qubits. The second takes each tile through the first
// layer's rotations of the high qubits, the second phase, and the second layer's
// rotations of the high qubits. The high bits of every shot can then be drawn,
// and the low qubits are rotated only in the rows that a shot falls in.
//
// There is no third sweep for large states: moving the state once more costs
// more than its smaller tiles would save.
//
// # The limit
//
// With H high qubits, an amplitude takes n + 4 fused multiply-adds in the first
// layer, H in the second, 20 for the phases and 2 for the norms. It is written
// once, and then updated once. If a machine does F multiply-adds a second, writes
// W bytes and updates U, a circuit cannot take less than the larger of
//
//	2^n · (n + H + 26) / F    and, once the state outgrows the caches,    2^n · (8/W + 8/U)
package statevec
