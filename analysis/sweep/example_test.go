package sweep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

func ExampleRace() {
	problem, err := ising.Family{Graph: "ring", Model: "sk", N: 8, Instance: 1}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	race := sweep.Race{Problem: problem, Seed: 1}
	for _, text := range []string{"quantum", "cold:pairflip,kt=5"} {
		contender, err := sweep.ParseContender(text, search.Defaults())
		if err != nil {
			log.Fatal(err)
		}
		race.Contenders = append(race.Contenders, contender)
	}
	runs, err := race.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, run := range runs {
		fmt.Printf("%s found %.0f of the top 10\n", run.Contender, 10*run.CoverageByK[9])
	}
	// Output:
	// quantum found 10 of the top 10
	// cold found 10 of the top 10
}
