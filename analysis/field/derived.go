package field

import (
	"github.com/qips-explorer/qips/search"
)

// A Miss says on which side of the qualifying window an outcome fell.
type Miss string

// The sides. Inside means that the outcome qualified.
const (
	Inside    Miss = ""
	TooBroad  Miss = "too broad"
	TooNarrow Miss = "too narrow"
)

// MissOf places a record's outcome against its window.
func MissOf(r *search.Record) Miss {
	switch {
	case r.TooNarrow():
		return TooNarrow
	case r.Qualified():
		return Inside
	}
	return TooBroad
}

// AlarmLevel returns the qualification rate under which the controller corrects t.
func AlarmLevel(p *search.Params) float64 { return p.AlarmLevel() }
