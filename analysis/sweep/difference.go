package sweep

// A Difference compares a contender with a baseline, instance by instance. That
// cancels how hard each instance is, so its errors are the ones to judge by.
type Difference struct {
	Group
	Baseline      string          `json:"baseline"`
	Pairs         int             `json:"pairs"`
	Measures      map[string]Stat `json:"measures"`       // the contender's less the baseline's
	DistinctRatio Stat            `json:"distinct_ratio"` // the contender's over the baseline's
}

// Compare pairs each run with the baseline's run on the same instance and seed.
func Compare(runs, baseline []*Run) Difference {
	match := func(r *Run) ID { id := r.ID; id.Contender = ""; return id }
	others := map[ID]*Run{}
	for _, r := range baseline {
		others[match(r)] = r
	}
	d := Difference{Measures: map[string]Stat{}}
	differences := map[string][]float64{}
	var ratios []float64
	for _, r := range runs {
		other := others[match(r)]
		if other == nil || len(r.Rounds) == 0 || len(other.Rounds) == 0 {
			continue
		}
		if d.Pairs++; d.Pairs == 1 {
			d.Group, d.Baseline = groupOf(r), other.Contender
		} else if r.Family != d.Family {
			d.Family = ""
		}
		for _, m := range measures {
			if difference, ok := m.Difference(r, other); ok {
				differences[m.Key] = append(differences[m.Key], difference)
			}
		}
		ratios = append(ratios, float64(r.lastRound().Distinct)/float64(other.lastRound().Distinct))
	}
	for key, values := range differences {
		d.Measures[key] = MeanOf(values)
	}
	d.DistinctRatio = MeanOf(ratios)
	return d
}
