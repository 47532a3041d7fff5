package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search"
)

// A Window is a range of seed ranks, with both its ends.
type Window struct{ First, Last uint64 }

func (w Window) holds(rank uint64) bool { return w.First <= rank && rank <= w.Last }

// FromSeed gathers what some circuits from the state at one rank offer the lowest states.
func (s Subject) FromSeed(ctx context.Context, rank uint64, circuits int) (figure.Offer, error) {
	searcher, err := s.newSearch(s.Params.ForFixedSeed(circuits))
	if err != nil {
		return figure.Offer{}, err
	}
	seed, err := s.Ranks.State(ctx, rank)
	if err != nil {
		return figure.Offer{}, err
	}
	start, err := searcher.Holding(searcher.Start(), seed)
	if err != nil {
		return figure.Offer{}, err
	}
	records, err := s.run(ctx, searcher, start, nil, circuits)
	if err != nil {
		return figure.Offer{}, err
	}
	offers, err := s.offers(ctx, searcher, records, []Window{{1, s.Ranks.States()}})
	if err != nil {
		return figure.Offer{}, err
	}
	offers[0].Label = fmt.Sprintf("seed rank %d", rank)
	return offers[0], nil
}

// FromSearch runs one search, and gathers an offer for each window from the
// circuits whose seeds lie in it.
func (s Subject) FromSearch(ctx context.Context, plan search.Schedule, windows []Window) ([]figure.Offer, error) {
	searcher, err := s.newSearch(s.Params)
	if err != nil {
		return nil, err
	}
	records, err := s.run(ctx, searcher, searcher.Start(), plan, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return s.offers(ctx, searcher, records, windows)
}

func (s Subject) offers(
	ctx context.Context, searcher *search.Search, records []*search.Record, windows []Window,
) ([]figure.Offer, error) {
	states, err := s.lowest(ctx)
	if err != nil {
		return nil, err
	}
	var offers []figure.Offer
	for _, w := range windows {
		label := fmt.Sprintf("seeds %d–%d", w.First, w.Last)
		offers = append(offers, figure.Offer{Label: label, States: make([]analysis.Exposure, len(states))})
	}
	wanted := slices.DeleteFunc(records, func(r *search.Record) bool {
		rank := s.Ranks.Of(r.Seed.Bits).Value
		return !slices.ContainsFunc(windows, func(w Window) bool { return w.holds(rank) })
	})
	err = s.probe(ctx, searcher, wanted, states, func(r *search.Record, probabilities []float64) {
		for i, w := range windows {
			if w.holds(s.Ranks.Of(r.Seed.Bits).Value) {
				offers[i].Circuits++
				expose(offers[i].States, r, states, probabilities)
			}
		}
	})
	return offers, err
}
