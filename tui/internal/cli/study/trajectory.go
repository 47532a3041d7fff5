package study

import (
	"context"
	"errors"
	"math"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search"
)

// Trajectory runs one search and follows it circuit by circuit.
func (s Subject) Trajectory(ctx context.Context, plan search.Schedule) (t figure.Trajectory, err error) {
	searcher, err := s.newSearch(s.Params)
	if err != nil {
		return t, err
	}
	states, err := s.lowest(ctx)
	if err != nil {
		return t, err
	}
	truth, err := analysis.FindTruth(ctx, s.Problem, analysis.TruthOptions{Threads: s.Threads})
	if err != nil {
		return t, err
	}
	records, err := s.run(ctx, searcher, searcher.Start(), plan, math.MaxInt)
	if err != nil {
		return t, err
	}

	tally := analysis.NewTally(s.Problem, searcher.Start())
	tally.SetTruth(truth)
	t.Detections = make([]int, len(states))
	t.TenthGap = gap(truth.Energy(min(10, truth.Len())), truth)
	for _, r := range records {
		tally.Add(r)
		if err := tally.Err(); err != nil {
			return t, err
		}
		t.Moments = append(t.Moments, s.moment(r, tally))
		for _, shot := range s.Ranks.Circuit(r).Shots {
			if shot.Rank.Value <= uint64(len(states)) {
				t.Detections[shot.Rank.Value-1] += shot.Count
			}
		}
	}

	exposures := make([]analysis.Exposure, len(states))
	err = s.probe(ctx, searcher, records, states, func(r *search.Record, probabilities []float64) {
		expose(exposures, r, states, probabilities)
		moment := &t.Moments[r.Circuit-1]
		for _, exposure := range exposures {
			moment.Detection = append(moment.Detection, exposure.Detection())
		}
	})
	if errors.Is(err, analysis.ErrShotsOnly) {
		return t, nil // the last moment has no Detection, and the figure says so
	}
	return t, err
}

func (s Subject) moment(r *search.Record, tally *analysis.Tally) figure.Moment {
	frontier := r.After.Members()
	ten := frontier[:min(10, len(frontier))]
	m := figure.Moment{
		Proposals: tally.Totals(r.Circuit).Proposals,
		Excess:    tally.Excess(r.Circuit),
		Seed:      s.Ranks.Of(r.Seed.Bits),
		Best:      s.Ranks.Of(frontier[0].Bits),
		Tenth:     s.Ranks.Of(ten[len(ten)-1].Bits),
		Worst:     s.Ranks.Of(frontier[len(frontier)-1].Bits),
	}
	for _, member := range ten {
		m.Gaps = append(m.Gaps, gap(s.Problem.Model().Energy(member.Bits), tally.Truth()))
	}
	return m
}

// gap is the relative gap of an energy. A model's mean over all states is 0.
func gap(energy float64, truth *analysis.Truth) float64 {
	if truth.Energy(1) == 0 {
		return 0
	}
	return 1 - energy/truth.Energy(1)
}
