package analysis

import (
	"github.com/qips-explorer/qips/search"
)

// A RankedCircuit is a record's seed and proposals, by rank.
type RankedCircuit struct {
	N     int // variables
	Seed  Rank
	Shots []RankedShot // in the record's order
}

// A RankedShot is one distinct proposal, with how often it was made.
type RankedShot struct {
	Rank  Rank
	Count int
}

// Circuit ranks the seed and shots of a record.
func (r *Ranks) Circuit(record *search.Record) RankedCircuit {
	c := RankedCircuit{N: r.model.N(), Seed: r.Of(record.Seed.Bits), Shots: make([]RankedShot, len(record.Shots))}
	for i, s := range record.Shots {
		c.Shots[i] = RankedShot{r.Of(s.Bits), s.Count}
	}
	return c
}

// approximate returns how many of a shot's proposals rest on an inexact rank.
func (c RankedCircuit) approximate(s RankedShot) int64 {
	if c.Seed.Error > 0 || s.Rank.Error > 0 {
		return int64(s.Count)
	}
	return 0
}
