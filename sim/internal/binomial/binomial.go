// Package binomial divides shots between two outcomes.
package binomial

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Draw counts the successes in n trials of probability p. A large n is halved
// by drawing its median uniform number (Knuth, TAOCP 2, §3.4.1 F).
func Draw(n int, p float64, source *rand.PCG) (successes int) {
	const few = 128
	for n > few {
		below := n / 2
		median := distuv.Beta{Alpha: float64(below + 1), Beta: float64(n - below), Src: source}.Rand()
		if median < p {
			successes, n, p = successes+below+1, n-below-1, (p-median)/(1-median)
		} else {
			n, p = below, p/median
		}
	}
	for range n {
		if float64(source.Uint64()>>11) < p*(1<<53) {
			successes++
		}
	}
	return successes
}
