package ising

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// graphEdges returns the sorted edges of a named graph on n vertices.
func graphEdges(name string, n int, rng *rand.Rand) ([]Pair, error) {
	switch name {
	case "complete":
		if err := checkSize(n, int(int64(n)*int64(n-1)/2)); err != nil {
			return nil, err
		}
		return complement(nil, n), nil
	case "ring":
		return lattice(name, n, n, false)
	case "square":
		return lattice(name, n, 3, false)
	case "triangular":
		return lattice(name, n, 4, true)
	}
	if prefix, ok := strings.CutSuffix(name, "-rrg"); ok {
		if degree, err := strconv.Atoi(prefix); err == nil && degree > 0 {
			return randomRegular(n, degree, rng)
		}
	}
	return nil, fmt.Errorf("there is no graph %q; choose K-rrg (such as 3-rrg), complete, ring, square or triangular", name)
}

// complement returns the edges on n vertices that the sorted list lacks.
func complement(sorted []Pair, n int) []Pair {
	var edges []Pair
	for i := range n {
		for j := i + 1; j < n; j++ {
			if len(sorted) > 0 && sorted[0].I == i && sorted[0].J == j {
				sorted = sorted[1:]
				continue
			}
			edges = append(edges, Pair{i, j, 1})
		}
	}
	return edges
}

// lattice joins rings of the given width side by side into an open tube.
func lattice(name string, n, width int, diagonals bool) ([]Pair, error) {
	if n%width != 0 {
		return nil, fmt.Errorf("a %s lattice is %d sites wide, so n must be a multiple of %d; try %d", name, width, width, n+width-n%width)
	}
	var edges []Pair
	for site := range n {
		around := site - site%width + (site+1)%width
		if around != site {
			edges = append(edges, Pair{site, around, 1})
		}
		if site+width < n {
			edges = append(edges, Pair{site, site + width, 1})
			if diagonals {
				edges = append(edges, Pair{site, around + width, 1})
			}
		}
	}
	return merged(edges), nil
}

// randomRegular draws a graph in which every vertex has the given degree. When
// n·degree is odd there is none, and the last vertex gets one edge fewer.
func randomRegular(n, degree int, rng *rand.Rand) ([]Pair, error) {
	if degree >= n {
		return nil, fmt.Errorf("a %d-regular graph needs at least %d vertices, but n is %d; raise n, or choose another graph", degree, degree+1, n)
	}
	if err := checkSize(n, int(int64(n)*int64(degree)/2)); err != nil {
		return nil, err
	}
	degrees := slices.Repeat([]int{degree}, n)
	degrees[n-1] -= n & degree & 1
	// Pairing jams on dense graphs, so those are drawn as their complements.
	dense := 2*degree > n
	if dense {
		for i := range degrees {
			degrees[i] = n - 1 - degrees[i]
		}
	}
	for {
		edges, ok := pairStubs(degrees, rng)
		switch {
		case ok && dense:
			return complement(edges, n), nil
		case ok:
			return edges, nil
		}
	}
}

// pairStubs joins random half-edges, refusing loops and repeats (Steger and
// Wormald, 1999). It gives up when those that remain seem not to fit.
func pairStubs(degrees []int, rng *rand.Rand) (edges []Pair, ok bool) {
	var stubs []int
	for vertex, degree := range degrees {
		for range degree {
			stubs = append(stubs, vertex)
		}
	}
	const patience = 200
	joined := map[Pair]bool{}
	for failures := 0; len(stubs) > 0; {
		a, b := rng.IntN(len(stubs)), rng.IntN(len(stubs))
		edge := Pair{min(stubs[a], stubs[b]), max(stubs[a], stubs[b]), 1}
		if edge.I == edge.J || joined[edge] {
			if failures++; failures > patience {
				return nil, false
			}
			continue
		}
		failures = 0
		joined[edge] = true
		edges = append(edges, edge)
		for _, used := range [2]int{max(a, b), min(a, b)} {
			stubs[used] = stubs[len(stubs)-1]
			stubs = stubs[:len(stubs)-1]
		}
	}
	return merged(edges), true
}
