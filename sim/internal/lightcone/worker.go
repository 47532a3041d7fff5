package lightcone

import (
	"math"
	"runtime"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

const (
	// slack exceeds the rounding error of a probability. One minus the likelier
	// outcome's, plus slack, is thus a bound on the other's, and shots that pass
	// that bound are thinned by the true value. So rounding never produces an
	// impossible outcome, nor hides a rare one.
	slack = 1e-4

	// impossible is the conditional probability below which float32 amplitudes
	// could underflow. Such an outcome counts as having none.
	impossible = 1e-30

	progressSteps = 200

	// After this many chunks of a pass a worker yields, so that an interface on
	// the same cores need not wait for the scheduler to preempt it.
	yieldChunks = 1 << 11
)

// A worker follows one branch at a time.
type worker struct {
	*walk
	likely, unlikely []kernel.Chunk // room for the next register of each outcome

	progress   func(float64)
	unreported float64
}

// follow takes a branch to its end, postponing the larger side of every split.
func (k *worker) follow(b *branch) {
	if b.register == nil {
		k.recompute(b)
	}
	for b.next < len(k.sweeps) && b.norm > impossible && !k.stopped() {
		s := &k.sweeps[b.next]
		k.unreported += s.work() * b.group.size()
		b.next++
		if s.qubit == noQubit {
			k.step(b, s, 0)
		} else {
			k.measure(b, s)
		}
		if k.unreported*progressSteps >= k.total {
			k.progress(k.advance(k.unreported))
			k.unreported = 0
		}
	}
}

// recompute gives a branch its register by running its passes from the start.
func (k *worker) recompute(b *branch) {
	b.register, b.norm = k.register(), 1
	b.register[0] = kernel.Chunk{Re: [kernel.Lanes]float32{1}}
	for i := 0; i < b.next && b.norm > impossible && !k.stopped(); i++ {
		s, outcome := &k.sweeps[i], 0
		if s.qubit != noQubit {
			outcome = int(b.outcomes[s.qubit])
		}
		k.step(b, s, outcome)
	}
}

// step runs a pass whose outcome is known.
func (k *worker) step(b *branch, s *sweep, outcome int) {
	b.norm = k.apply(s, outcome, b, &k.likely)
	b.register, k.likely = k.likely, b.register
}

// measure runs a pass that measures a qubit, and divides the group.
func (k *worker) measure(b *branch, s *sweep) {
	norm := k.apply(s, s.likelier, b, &k.likely)
	other := branch{next: b.next}
	bit, bound := k.bit(s.qubit, 1-s.likelier), min(1-norm+slack, 1)
	if b.group.mayTake(s.qubit, bit, bound) {
		other.norm = k.apply(s, 1-s.likelier, b, &k.unlikely)
		other.probability = b.probability * other.norm
		other.group = b.group.split(s.qubit, bit, other.norm/(norm+other.norm)/bound)
	}
	b.register, k.likely = k.likely, b.register
	b.norm, b.probability = norm, b.probability*norm
	b.outcomes[s.qubit] = uint8(s.likelier)
	if other.group == nil {
		return
	}
	other.register = k.unlikely
	if b.group.size() == 0 {
		other.outcomes, k.unlikely = b.outcomes, b.register
		other.outcomes[s.qubit] ^= 1
		*b = other
		return
	}
	other.outcomes = slices.Clone(b.outcomes)
	other.outcomes[s.qubit] ^= 1
	if other.group.size() < b.group.size() {
		*b, other = other, *b
	}
	k.unlikely = k.postpone(other)
}

// apply computes the next register for one outcome, and returns its squared
// length. It divides by the length of the branch's register, so the result is
// the outcome's conditional probability, and no chain is long enough to underflow.
func (k *worker) apply(s *sweep, outcome int, b *branch, out *[]kernel.Chunk) (norm float64) {
	if *out == nil {
		*out = k.register()
	}
	scale := float32(1 / math.Sqrt(b.norm))
	tables := s.tables[outcome*s.tableLength():]
	for start := 0; start < s.chunks(); start += s.blockLength() {
		if k.stopped() {
			return 1
		}
		if start%yieldChunks == 0 && start > 0 {
			runtime.Gosched()
		}
		source, table := s.block(start)
		norm += float64(k.kernels.Contract((*out)[start:], b.register[source:], tables[table:], &s.contraction, scale))
	}
	return norm
}
