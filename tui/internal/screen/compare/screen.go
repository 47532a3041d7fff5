// Package compare is the Compare screen: a race between the user's settings, the paper's and
// other contenders on the explorer's instance, and its means over many instances.
package compare

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// topSizes are the K that a sweep measures.
var topSizes = []int{1, 10, 100}

type screen struct {
	lineup   []string // as parse reads them
	edited   bool     // by the user; until then the line-up suits the run
	selected int
	top      int // an index of topSizes
	page     int // of the charts

	entry    entry // what the standings are of
	job      job.Job
	waiting  bool // for a key, before the race starts
	asked    bool // for this entry, whatever it costs
	due      bool // the race starts when the explorer has found its truth
	goal     int  // the instances wanted
	finished [][]*sweep.Run
	shown    standings
	progress float64 // of the instance being raced
	err      error

	offered int // the finished races whose results the save menu has

	board  *ui.Pane
	charts []ui.Layout // a page each
	ranked []ui.Layout // the pages that need the rank of every state
}

type (
	raceMsg   struct{}
	repeatMsg struct{}
	topMsg    struct{}
	pageMsg   struct{ pages int }
	chooseMsg struct{ step int }
	swapMsg   struct{}
	editMsg   struct{}
	insertMsg struct{}
	dropMsg   struct{}
	// askMsg prompts for a contender, and placeMsg puts one, at a position of the line-up, which may be its end.
	askMsg   contender
	placeMsg contender
)

type contender struct {
	position int
	text     string
}

// New returns the Compare screen.
func New() ui.Screen {
	s := &screen{top: len(topSizes) - 1} // the top 10 are soon all found
	s.board = s.newBoard()
	s.charts = []ui.Layout{
		ui.Columns(s.newCoverage(), s.newGap()),
		ui.Columns(s.newHitRate(), s.newFreshHitRate()),
		ui.Columns(s.newMultiplicity(), s.newSpaceCoverage(), s.newExcess()),
	}
	s.ranked = []ui.Layout{ui.Columns(s.newDyadic()...), s.newDensity()}
	return s
}

func (*screen) Name() string { return "Compare" }

func (*screen) Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("compare-repeat", "a", "repeat",
			fmt.Sprintf("repeat the race over %d more instances (random seeds, for a file), or stop", repeats),
			repeatMsg{}),
		keys.Bind("compare-top", "k", "top-K", "measure the top 1, 10 or 100", topMsg{}),
		keys.Bind("compare-view", "v down pgdown", "charts",
			"the next page of charts", pageMsg{1}),
		keys.Bind("compare-swap", "s", "swap", "swap the chosen contender for settings, a mode or an ablation", swapMsg{}),
		keys.Bind("compare-set", "t", "set", "set the chosen contender's parameters", editMsg{}),
		keys.Bind("compare-insert", "i", "add", "add a contender, up to four", insertMsg{}),
		keys.Bind("compare-delete", "d delete", "", "drop the chosen contender", dropMsg{}),
		keys.Bind("compare-race", "enter", "", "race on this instance alone, or stop", raceMsg{}),
		keys.Bind("compare-previous", "left", "", "choose the contender to the left", chooseMsg{-1}),
		keys.Bind("compare-next", "right", "", "choose the contender to the right", chooseMsg{1}),
		keys.Bind("compare-view-back", "up pgup", "", "the page before", pageMsg{-1}),
	}
}

func (s *screen) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case ui.SyncMsg:
		cmd := s.sync(env)
		return s.offerResults(), cmd
	case ui.LeaveMsg:
		s.halt() // which gives the cores and the memory back to the main run
	case raceMsg:
		s.raceOnce()
	case repeatMsg:
		s.repeat()
	case job.Report[raceReport]:
		cmd := s.take(msg)
		return s.offerResults(), cmd
	case topMsg:
		s.top = (s.top + 1) % len(topSizes)
	case pageMsg:
		s.page = (s.page + msg.pages + len(s.pages())) % len(s.pages())
	default:
		return s.updateLineup(env, msg), nil
	}
	return nil, nil
}

func (s *screen) pages() []ui.Layout {
	if s.entry.problem != nil && !analysis.Enumerable(s.entry.problem.N()) {
		return s.charts
	}
	return slices.Concat(s.charts, s.ranked)
}

func (s *screen) View(env *ui.Env) ui.View {
	board, pages := ui.Fixed(min(max(env.Height*2/5, 11), 18), s.board), s.pages()
	return ui.View{Layout: ui.Rows(board, pages[s.page%len(pages)]), Status: s.status}
}

// unit is what a repeat varies.
func (s *screen) unit() string {
	if s.entry.problem.Family == nil {
		return "random seed"
	}
	return "instance"
}

func (s *screen) status(env *ui.Env, width int) string {
	if s.err != nil {
		return ui.Cut(env.Problem(s.err), width)
	}
	var state, next string
	switch done := len(s.finished); {
	case s.racing():
		state = chart.Meter(env.Styles, (float64(done)+s.progress)/float64(s.goal), 16, themes.Accent) + "  racing"
		if s.goal > 1 {
			state += fmt.Sprintf(" %s %d/%d", s.unit(), done+1, s.goal)
		}
		next = env.Hint("compare-race", "stop")
	case done == 0 && s.shown.summaries != nil:
		state, next = env.Warning("Stopped before the end"), env.Hint("compare-race", "race again")
	case done == 0:
		state, next = "Ready", env.Hint("compare-race", "race")
	case done == 1:
		state = env.Warning("One run proves nothing")
		next = env.Hint("compare-repeat", "repeat over "+ui.Plural(repeats, s.unit()))
	default:
		state, next = "Means of "+ui.Plural(done, s.unit()), env.Hint("compare-repeat", fmt.Sprint(repeats, " more"))+"  "+env.Hint("compare-race", "this one alone")
	}
	pages := env.Hint("compare-view", fmt.Sprintf("charts %d/%d", s.page%len(s.pages())+1, len(s.pages())))
	save := ""
	if len(s.finished) > 0 {
		save = env.Hint("save", "save")
	}
	choose := env.PairHint("compare-previous", "compare-next", "choose a contender")
	return ui.Join(width, env.Dot(), state, next, pages, save, choose, env.Hint("compare-delete", "drop it"))
}
