package config

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/analysis/diagnose/scenario"
)

// Mystery is the scenario that stands for any other, so that its name tells nothing.
const Mystery = "mystery"

// An Exercise is a scenario whose fault the user is to find.
type Exercise struct {
	scenario.Scenario
	Label string // what --scenario takes to set it again: its name, or mystery-NUMBER
}

// NumberedMystery is the exercise that a number picks.
func NumberedMystery(number uint64) Exercise {
	all := scenario.All()
	return Exercise{all[rand.New(rand.NewPCG(number, 0)).IntN(len(all))], fmt.Sprint(Mystery, "-", number)}
}

// FindExercise resolves a name. The random seed is the number of a mystery that has none.
func FindExercise(name string, seed uint64) (Exercise, error) {
	name = strings.ToLower(name)
	if name == Mystery {
		return NumberedMystery(seed), nil
	}
	digits, numbered := strings.CutPrefix(name, Mystery+"-")
	if number, err := strconv.ParseUint(digits, 10, 64); numbered && err == nil {
		return NumberedMystery(number), nil
	}
	s, err := scenario.Named(name)
	if err != nil {
		return Exercise{}, fmt.Errorf("%w, %s", err, Mystery)
	}
	return Exercise{s, s.Name}, nil
}
