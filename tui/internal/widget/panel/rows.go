package panel

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A row is one setting: a parameter of the search, or part of the choice of problem and seed.
type row struct {
	search.Parameter
	span       string   // its range, in words
	names      []string // that Tab completes
	choosesRun bool     // it is no parameter of the search

	get   func(s *timeline.Setup) string
	set   func(s *timeline.Setup, text string) error
	nudge func(s *timeline.Setup, steps int) error
}

const runGroup = "Problem and run"

// rows lists the problem, seed and mode, and then the rest of the search's table.
func rows() []row {
	defaults := config.Defaults()
	all := []row{
		familyRow(),
		wholeRow("size", "n", "Number of variables.", defaults.Source.N, func(s *config.Source) *int { return &s.N }),
		wholeRow("instance", "", "Which random instance of the family.", defaults.Source.Instance,
			func(s *config.Source) *int { return &s.Instance }),
		seedRow(defaults.Seed),
	}
	for i := range all {
		all[i].choosesRun = true
	}
	for _, d := range search.Parameters() {
		d.Default = defaults.Params.Get(d.Key)
		if d.Key == "mode" {
			d.Group = runGroup
		}
		r := row{
			Parameter: d, span: d.Range(), names: d.Choices,
			get:   func(s *timeline.Setup) string { return s.Params.Get(d.Key) },
			set:   func(s *timeline.Setup, text string) error { return s.Params.Set(d.Key, text) },
			nudge: func(s *timeline.Setup, steps int) error { return s.Params.Nudge(d.Key, steps) },
		}
		if d.Key == "rounds" {
			r = withAuto(r)
		}
		all = append(all, r)
	}
	return all
}

// shown is the value as the list has it.
func (r row) shown(s *timeline.Setup) string {
	switch value := r.get(s); {
	case value == config.Auto && r.Key == "rounds":
		return config.Shown(r.Key, "0", size(s))
	case r.Key == "mode":
		return s.Params.Mode.Label()
	case r.Formula:
		const room = 16 // beside the longest key
		return ui.Cut(config.Shown(r.Key, value, 0), room)
	default:
		return value + r.Unit
	}
}

// size is the number of variables, even while the problem is being made.
func size(s *timeline.Setup) int {
	if s.Problem == nil {
		return s.Source.N
	}
	return s.Problem.N()
}

// withAuto has the row of rounds say auto for 0, and nudge from the number that this stands for.
func withAuto(rounds row) row {
	r := rounds
	r.Default, r.names = config.Auto, []string{config.Auto}
	r.Meaning = "Rounds in the budget; auto is one for each variable."
	r.span = fmt.Sprintf("auto, or 1 to %.0f", r.Max)
	r.get = func(s *timeline.Setup) string {
		if s.Params.Rounds == 0 {
			return config.Auto
		}
		return rounds.get(s)
	}
	r.set = func(s *timeline.Setup, text string) error {
		if strings.EqualFold(text, config.Auto) {
			text = "0"
		}
		return rounds.set(s, text)
	}
	r.nudge = func(s *timeline.Setup, steps int) error {
		next := max(cmp.Or(s.Params.Rounds, size(s))+steps, 1)
		if next == size(s) {
			next = 0
		}
		return rounds.set(s, strconv.Itoa(next))
	}
	return r
}

func runParameter(key, symbol, meaning, initial string) search.Parameter {
	return search.Parameter{
		Key: key, Symbol: symbol, Group: runGroup, Meaning: meaning, Default: initial, Restart: true, Ours: true,
	}
}

func familyRow() row {
	names := ising.FamilyNames()
	r := row{
		Parameter: runParameter("family", "", "Built-in family of problems.", config.Defaults().Source.Family),
		span:      strings.Join(names, ", ") + ", or GRAPH:MODEL",
		get: func(s *timeline.Setup) string {
			if s.Source.Path != "" {
				return "(file)"
			}
			return s.Source.Family
		},
		set: func(s *timeline.Setup, text string) error {
			text = strings.ToLower(text)
			_, err := ising.NamedFamily(text, s.Source.N, s.Source.Instance)
			s.Source.Family, s.Source.Path, s.Problem = text, "", nil
			return err
		},
	}
	r.Choices, r.names = names, names
	r.nudge = func(s *timeline.Setup, steps int) error {
		at := max(slices.Index(names, s.Source.Family), 0)
		return r.set(s, names[(at+steps+len(names))%len(names)])
	}
	return r
}

func wholeRow(key, symbol, meaning string, initial int, field func(*config.Source) *int) row {
	r := row{
		Parameter: runParameter(key, symbol, meaning, strconv.Itoa(initial)),
		span:      "1 or more",
		get: func(s *timeline.Setup) string {
			if s.Source.Path != "" {
				return "–"
			}
			return strconv.Itoa(*field(&s.Source))
		},
		set: func(s *timeline.Setup, text string) error {
			value, err := strconv.Atoi(text)
			switch {
			case s.Source.Path != "":
				return errors.New("the problem comes from a file; choose a family first")
			case err != nil || value < 1:
				return fmt.Errorf("%s cannot be %q; give a whole number from 1", key, text)
			}
			*field(&s.Source), s.Problem = value, nil
			return nil
		},
	}
	r.nudge = func(s *timeline.Setup, steps int) error {
		// A lattice has only some sizes, so step to the next that the family can draw.
		from := *field(&s.Source)
		for distance := 1; distance <= 4 && strings.Contains(s.Source.Family, ":") && from < 1000; distance++ {
			trial := s.Source
			*field(&trial) = from + distance*steps
			if _, err := trial.Load(strings.NewReader("")); err == nil {
				return r.set(s, strconv.Itoa(*field(&trial)))
			}
		}
		return r.set(s, strconv.Itoa(max(from+steps, 1)))
	}
	return r
}

func seedRow(initial uint64) row {
	return row{
		Parameter: runParameter("random seed", "", "Each always gives the same run.", strconv.FormatUint(initial, 10)),
		span:      "0 or more",
		get:       func(s *timeline.Setup) string { return strconv.FormatUint(s.Seed, 10) },
		set: func(s *timeline.Setup, text string) (err error) {
			if s.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
				return fmt.Errorf("the random seed cannot be %q; give a whole number from 0", text)
			}
			return nil
		},
		nudge: func(s *timeline.Setup, steps int) error {
			if s.Seed > 0 || steps > 0 {
				s.Seed += uint64(steps)
			}
			return nil
		},
	}
}
