// Package cluster approximates two-layer circuits whose shots stay near one string, the reference. However many
// qubits there are, such a shot flips few. docs/cluster.md has the idea and the measured error.
//
// A qubit takes one of four paths through the circuit: its bit z under the first phase, and y under the second.
// An amplitude is a sum over the paths of all qubits.
//
// # The expansion
//
//  1. Mean fields give each qubit's likelier outcome, and so the reference. A shot is a set of flips from it.
//  2. The reference's amplitude is a partition function with complex weights, which belief propagation sums
//     (beliefs.go).
//  3. A set's amplitude over the reference's comes from a state vector of the flipped qubits and their
//     companions, the neighbours that they are most strongly tied to. All others act through their messages
//     (amplitude.go, companions.go).
//  4. Members also feel each other through outsiders. For z that is the beliefs' linear response: the inverse
//     of one matrix for a small or dense graph (allpaths.go). Otherwise, and always for y, it is summed over
//     paths of two couplings and along the couplings' leading eigenvector (shortpaths.go, relay.go, mode.go).
//  5. A set too large for one state vector is cut where its terms are weakest. If its members are all coupled
//     alike, one Gaussian integral gives its amplitude instead (crowd.go).
//  6. Each shot is the end of its own Metropolis chain, whose proposals are fresh sets (sample.go, proposal.go).
//  7. Probabilities share a factor that fixed proposals estimate (probabilities.go).
//
// # The sum over hubs
//
// Two hubs that agree flip many of their leaves at once, and two that differ flip none, which no small group can
// show. So where it leaves less doubt, the engine drops the couplings that touch no hub, and sums all paths of
// the hubs (hubs.go). doubt.go estimates what each method leaves out.
package cluster
