package cluster

import "math"

// A doubt is a cautious estimate of a circuit's error in total variation, about three
// times the usual one. It is no bound. The weights were fitted to circuits of searches on
// hubs and cliques; TestClusterMarks in package search checks them on other instances.

const (
	checkedDoubt = 0.05

	// The fit does not hold beyond these.
	checkedFlips = 3.5 // in the mean shot
	checkedMode  = 2.2 // the collective mode's eigenvalue
	checkedRival = 0.6 // and the next one
)

// doubt adds up what the expansion drops.
func (t *terms) doubt() float64 {
	const (
		loopWeight  = 0.055 // paths of either phase that return to a flip
		turnWeight  = 0.032 // what the second phase does to a flip's neighbours
		swingWeight = 0.6   // and to two neighbours that do not flip
	)
	swings := make([]float64, t.qubits())
	for j := range swings {
		swings[j] = math.Sqrt(norm(t.qubit[j].varianceY))
	}
	var flips, first, second, between float64
	for j, rate := range t.flipRate {
		flips, first, second = flips+rate, first+rate*t.strength[j].first, second+rate*t.strength[j].second
		from, to := t.arcs(j)
		var sum float64
		for arc := from; arc < to && int(t.neighbour[arc]) < j; arc++ {
			sum += norm(t.bonds[arc].turn-1) * swings[t.neighbour[arc]]
		}
		between += 2 * sum * swings[j]
	}
	mode := t.mode.eigenvalue
	doubt := loopWeight*mode*mode*(first+second) + turnWeight*second + swingWeight*between
	if flips > checkedFlips || math.Abs(mode) > checkedMode || t.mode.rival > checkedRival {
		return max(doubt, 2*checkedDoubt)
	}
	return doubt
}

// hubDoubt is that of [hubs] which leave out pairs at the given rate.
func hubDoubt(dropped float64) float64 { return 3.5 * dropped }
