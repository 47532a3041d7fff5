package figure

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
)

// A Study is the ranked ensemble of one proposer from one seed state.
type Study struct {
	Mode     search.Mode
	Ensemble *analysis.Ensemble
}

// CDFs draws the paper's Figure 3c and the rows of its Supplementary Figure 24: a
// seed-excluded CDF for each study, with a column for each proposer, on both rank scales.
func CDFs(title string, studies []Study) Figure {
	studies = where(studies, func(s Study) bool { return s.Ensemble != nil && s.Ensemble.Seed.Rank.Value > 0 })
	var modes []search.Mode
	var names []string
	for _, s := range studies {
		modes, names = appendNew(modes, s.Mode), appendNew(names, s.name())
	}
	var linear, logarithmic []*panel
	for _, mode := range modes {
		own := where(studies, func(s Study) bool { return s.Mode == mode })
		heading := mode.Label() + basis(own)
		if own[0].Ensemble.OwnRules {
			heading += ", own rules"
		}
		byRank := sharePanel(heading)
		byLog := newPanel(heading, logRankAxis, byRank.y)
		for _, s := range own {
			line := layer{name: s.name(), style: ordinal(slices.Index(names, s.name()), len(names))}
			line.points, _, _ = cdfs(s.Ensemble.Proposals)
			line.marked = spaced(len(line.points))
			byRank.add(line)
			line.points = logCDF(s.Ensemble.Proposals, s.Ensemble.Seed)
			line.marked = spaced(len(line.points))
			byLog.add(line)
		}
		linear, logarithmic = append(linear, byRank), append(logarithmic, byLog)
	}
	note := "Seed-excluded CDFs, averaged over the circuits that qualified."
	if slices.ContainsFunc(studies, func(s Study) bool { return estimatesRanks(s.Ensemble) }) {
		note += estimatedRanksNote
	}
	return Figure{Name: "cdf", title: title, note: note, rows: append(wrapped(linear), wrapped(logarithmic)...)}
}

func (s Study) name() string {
	return fmt.Sprintf("n = %d, seed rank %d", s.Ensemble.Seed.Bits.Len(), s.Ensemble.Seed.Rank.Value)
}

// basis says where the probabilities of some studies came from, unless they are exact.
func basis(studies []Study) string {
	switch {
	case slices.ContainsFunc(studies, func(s Study) bool { return s.Ensemble.Approximate }):
		return ", approximate"
	case slices.ContainsFunc(studies, func(s Study) bool { return s.Ensemble.ShotsOnly != nil }):
		return ", from the shots"
	}
	return ""
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
