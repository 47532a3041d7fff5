package compare

import (
	"errors"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// The contenders that stand for the explorer's own settings. Every other is laid over the paper's.
const (
	yours  = "yours"
	paper  = "paper"
	pinned = "pinned"
)

// paperOf is the paper's settings on the user's engine, without which a large problem might not run.
func paperOf(env *ui.Env) search.Params { return finding.Baseline(nil, env.Run.Wanted()) }

// defaultLineup sets the user's settings against the baseline, or without any change against the classical rivals.
func defaultLineup(env *ui.Env) []string {
	wanted := env.Run.Wanted()
	switch {
	case env.Pinned != nil && wanted != env.Baseline():
		return []string{pinned, yours}
	case wanted != paperOf(env):
		return []string{paper, yours}
	}
	return []string{yours, string(search.Classical), string(search.PairFlip), string(search.Kicks)}
}

func nameOf(text string) string {
	name, _, _ := strings.Cut(text, ":")
	return name
}

// parse reads a contender as sweeps do, and also the three names above, with or without settings.
func parse(env *ui.Env, text string) (sweep.Contender, error) {
	base := paperOf(env)
	switch nameOf(text) {
	case yours:
		base = env.Run.Wanted()
	case pinned:
		if env.Pinned == nil {
			err := errors.New("no settings are pinned; pin some, or swap this contender")
			return sweep.Contender{Params: base}, err
		}
		base = env.Baseline()
	}
	if slices.Contains([]string{yours, paper, pinned}, text) {
		return sweep.Contender{Name: text, Params: base}, nil
	}
	return sweep.ParseContender(text, base)
}

// label is a contender's own name, or all of its text if it only adjusts a known one.
func (s *screen) label(i int) string {
	text := s.lineup[i]
	switch {
	case slices.Contains(search.Modes(), search.Mode(text)):
		return search.Mode(text).Label()
	case slices.Contains(knownNames(), nameOf(text)):
		return text
	}
	return nameOf(text)
}

func knownNames() []string { return append([]string{yours, paper, pinned}, sweep.ContenderNames()...) }

// changes lists how some parameters differ from the paper's, the mode first.
func changes(env *ui.Env, params search.Params) (list []string) {
	for _, change := range params.ChangesFrom(paperOf(env)) {
		if change.Key == "mode" {
			list = slices.Insert(list, 0, params.Mode.Label())
		} else {
			list = append(list, change.Key+"="+change.To)
		}
	}
	return list
}

// difference says in some cells what a contender's settings are, unless that would answer an exercise.
func (s *screen) difference(env *ui.Env, i, width int) string {
	list := changes(env, s.entry.contenders[i].Params)
	switch {
	case s.lineup[i] == paper:
		return string(search.Quantum)
	case list == nil:
		return ui.Fitting(width, "as in the paper", "as the paper")
	case env.Run.Setup().Exercise != nil && slices.Contains([]string{yours, pinned}, nameOf(s.lineup[i])):
		return "the exercise"
	case slices.Contains(search.Modes(), search.Mode(s.lineup[i])):
		return ""
	}
	if s.entry.contenders[i].Params.Ruled() {
		return ui.Fitting(width, "own rules: "+strings.Join(list, " "), "own rules")
	}
	return ui.Fitting(width, strings.Join(list, " "), list[0]+" +"+ui.Count(len(list)-1), ui.Plural(len(list), "change"))
}

// roles are the colours that proposers have on other screens.
var roles = map[string]themes.Role{
	paper: themes.Quantum, string(search.Quantum): themes.Quantum, string(search.Classical): themes.Classical,
	string(search.PairFlip): themes.Series3, string(search.Steered): themes.Series4, yours: themes.Seed,
}

// style gives each contender its own marker and colour.
func (s *screen) style(i int) chart.Style {
	spare := []themes.Role{themes.Plain, themes.Series4, themes.Series3, themes.Seed, themes.Classical}
	spare = slices.DeleteFunc(spare, func(role themes.Role) bool {
		return slices.ContainsFunc(s.lineup, func(text string) bool { return role != themes.Plain && roles[text] == role })
	})
	style, taken := chart.Nth(i), map[themes.Role]bool{}
	for at, text := range s.lineup[:i+1] {
		role, known := roles[text]
		untouched, params := search.Defaults(), s.entry.contenders[at].Params
		untouched.Engine = params.Engine
		if text == yours && params == untouched {
			role = roles[paper]
		}
		if !known || taken[role] {
			role, spare = spare[0], spare[1:]
		}
		style.Role, taken[role] = role, true
	}
	return style
}
