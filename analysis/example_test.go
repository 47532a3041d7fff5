package analysis_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// The best cuts of a ring of five leave any one edge uncut, in two ways each.
func ExampleFindTruth() {
	problem, err := ising.Family{Graph: "ring", Model: "maxcut", N: 5, Instance: 1}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	truth, err := analysis.FindTruth(context.Background(), problem, analysis.TruthOptions{K: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(truth.Basis(), "with", truth.Optima(), "optima")
	for rank := 1; rank <= truth.Len(); rank++ {
		fmt.Println(rank, truth.At(rank).Bits)
	}
	// Output:
	// exact with 10 optima
	// 1 00101
	// 2 01001
	// 3 01010
}

func ExampleTally() {
	ctx := context.Background()
	problem, err := ising.Family{Graph: "complete", Model: "sk", N: 10, Instance: 1}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	truth, err := analysis.FindTruth(ctx, problem, analysis.TruthOptions{})
	if err != nil {
		log.Fatal(err)
	}
	params := search.Defaults()
	s, err := search.New(problem, params, 1, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()

	tally := analysis.NewTally(problem, s.Start())
	tally.SetTruth(truth)
	for record, err := range s.Records(ctx, s.Start(), params) {
		if err != nil {
			log.Fatal(err)
		}
		tally.Add(record)
	}
	for _, circuit := range []int{0, tally.Circuits()} {
		fmt.Printf("after %d circuits: %d of the top 10\n", circuit, tally.Top(10, circuit).Found)
	}
	// Output:
	// after 0 circuits: 0 of the top 10
	// after 200 circuits: 10 of the top 10
}

func ExampleFindRanks() {
	ctx := context.Background()
	problem, err := ising.Family{Graph: "complete", Model: "sk", N: 12, Instance: 1}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	ranks, err := analysis.FindRanks(ctx, search.OperationalModel(problem, search.Defaults()), analysis.RankOptions{})
	if err != nil {
		log.Fatal(err)
	}
	middle, err := ranks.State(ctx, ranks.States()/2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rank", ranks.Of(middle), "of", ranks.States())
	// Output: rank 2048 of 4096
}

// Most of a circuit's probability sits on its seed and a few hundred other states.
func ExampleProbe() {
	ctx := context.Background()
	problem, err := ising.Family{Graph: "complete", Model: "sk", N: 14, Instance: 1}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	params := search.Defaults()
	s, err := search.New(problem, params, 1, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	record, err := s.Step(ctx, s.Start(), params)
	if err != nil {
		log.Fatal(err)
	}
	ranks, err := analysis.FindRanks(ctx, search.OperationalModel(problem, params), analysis.RankOptions{})
	if err != nil {
		log.Fatal(err)
	}

	probe := analysis.NewProbe(s, ranks, 0)
	defer probe.Close()
	pattern, err := probe.Pattern(ctx, record)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("seed %.2f, localized %.2f, extended %.2f\n", pattern.Seed.Probability, pattern.Localized, pattern.Extended)
	// Output: seed 0.62, localized 0.37, extended 0.01
}
