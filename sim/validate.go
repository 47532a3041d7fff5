package sim

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/ising"
)

// largestValue bounds every number of a circuit, so that no product overflows.
const largestValue = 1e100

// Validate reports the first reason why c is not a well-formed circuit.
func (c *Circuit) Validate() error {
	if c == nil {
		return errors.New("there is no circuit")
	}
	if err := validateGraph(c.Cost); err != nil {
		return err
	}
	n := c.Cost.N()
	if err := validateList("h", c.Cost.H, n); err != nil {
		return err
	}
	for k, p := range c.Cost.J {
		if !inRange(p.Weight) {
			return atCoupling(k, rangeError(fmt.Sprintf("the coupling of qubits %d and %d", p.I, p.J), p.Weight))
		}
	}
	for l, layer := range c.Layers {
		if err := layer.validate(n); err != nil {
			return inLayer(l, fmt.Errorf("in layer %d, %w", l+1, err))
		}
	}
	return validateShuffle(c.Shuffle, n)
}

func (l Layer) validate(n int) error {
	if !inRange(l.Gamma) {
		return atKey("gamma", rangeError("gamma", l.Gamma))
	}
	names := [...]string{"alpha", "theta", "phi", "delta"}
	for i, angles := range [...][]float64{l.Alpha, l.Theta, l.Phi, l.Delta} {
		if err := validateList(names[i], angles, n); err != nil {
			return err
		}
	}
	return nil
}

func validateGraph(graph ising.Model) error {
	n := graph.N()
	if err := validateSize(n); err != nil {
		return err
	}
	for k, p := range graph.J {
		if min(p.I, p.J) < 0 || max(p.I, p.J) >= n {
			return atCoupling(k,
				fmt.Errorf("a coupling joins qubits %d and %d, but they are numbered from 0 to %d", p.I, p.J, n-1))
		}
		if p.I == p.J {
			return atCoupling(k, fmt.Errorf("a coupling joins qubit %d to itself; it needs two different qubits", p.I))
		}
	}
	return nil
}

func validateSize(n int) error {
	if n < 1 || n > ising.MaxVariables {
		return atKey("n", fmt.Errorf("a circuit has from 1 to %d qubits, not %d", ising.MaxVariables, n))
	}
	return nil
}

func validateList(name string, values []float64, n int) error {
	if len(values) != n {
		return atKey(name,
			fmt.Errorf("%s has length %d, but n is %d; give one value for each qubit", name, len(values), n))
	}
	for j, v := range values {
		if !inRange(v) {
			return atKey(name, rangeError(fmt.Sprintf("%s[%d]", name, j), v))
		}
	}
	return nil
}

func inRange(v float64) bool { return math.Abs(v) <= largestValue }

func rangeError(name string, v float64) error {
	return fmt.Errorf("%s is %g, but it must be a number within ±%g", name, v, largestValue)
}

func validateShuffle(shuffle []uint32, n int) error {
	if shuffle == nil {
		return nil
	}
	if n > 32 || uint64(len(shuffle)) != 1<<n {
		return fmt.Errorf("the shuffle has %d entries, but it needs one for each of the 2^%d states", len(shuffle), n)
	}
	seen := make([]uint64, (len(shuffle)+63)/64)
	for _, s := range shuffle {
		if int(s) >= len(shuffle) || seen[s/64]>>(s%64)&1 == 1 {
			return fmt.Errorf("the shuffle is not a permutation: state %d is repeated or out of range", s)
		}
		seen[s/64] |= 1 << (s % 64)
	}
	return nil
}

func validateShots(shots int, rng *rand.Rand) error {
	if shots < 0 {
		return fmt.Errorf("the number of shots cannot be %d; ask for 0 or more", shots)
	}
	if rng == nil {
		return errors.New("sampling needs a random generator, but it is nil")
	}
	return nil
}
