package recording

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/qips-explorer/qips/search"
)

// The checks here cover what the rest of qips assumes of a record, since other
// programs may write recordings too.

func (h headerLine) check() error {
	if h.Params == nil || len(h.Frontier) == 0 {
		return errors.New("it lacks the parameters or the first frontier")
	}
	if strings.ContainsFunc(h.Engine, unicode.IsControl) {
		return errors.New("the engine's name holds a control character")
	}
	return nil
}

var correctionKinds = []search.CorrectionKind{search.ContractT, search.ExpandT, search.RestoreW}

func checkRecord(r *search.Record, before *search.State) error {
	seedsDue := 0
	if r.Decision != nil {
		for _, c := range r.Decision.Corrections {
			if !slices.Contains(correctionKinds, c.Kind) {
				return fmt.Errorf("there is no correction %q", c.Kind)
			}
		}
		for _, key := range r.Decision.SkippedRules {
			if d, _ := search.FindParameter(key); !d.Formula || d.Key != key {
				return fmt.Errorf("there is no rule %q", key)
			}
		}
	}
	known := r.Proposer == search.Custom || slices.Contains(search.Modes(), r.Proposer)
	if !known || r.Proposer.Hybrid() || r.Proposer.Controlled() != (r.Decision != nil) {
		return fmt.Errorf("the proposer %q does not fit the presence or absence of a decision", r.Proposer)
	}
	if len(before.Queue) == 0 {
		seedsDue = r.Params.SeedsPerRound
	}
	if len(r.Drawn) != seedsDue {
		return fmt.Errorf("the number of seeds drawn is %d instead of %d", len(r.Drawn), seedsDue)
	}
	return checkShots(r.Shots, r.Params.Shots)
}

func checkShots(shots []search.Shot, due int) error {
	total := 0
	for i, shot := range shots {
		if shot.Count < 1 || shot.Count > due || i > 0 && shots[i-1].Bits.Compare(shot.Bits) >= 0 {
			return errors.New("its shots are not distinct, sorted and counted from 1")
		}
		total += shot.Count
	}
	if total != due {
		return fmt.Errorf("its shots add up to %d instead of %d", total, due)
	}
	return nil
}
