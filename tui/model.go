package tui

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/input"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/screen/controller"
	"github.com/qips-explorer/qips/tui/internal/screen/lesson"
	"github.com/qips-explorer/qips/tui/internal/screen/step"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/files"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// model is the whole explorer. It owns the run, and passes messages between the run, the screens and
// the dialogs.
type model struct {
	run      timeline.Model
	env      *ui.Env // what the other models may read
	tabs     []*tab
	tab      *tab
	under    *tab // the same or, in the step view, the one that it returns to
	files    files.Model
	tweak    *tweak.Model
	verdict  []string    // the lines under the panes
	narrows  bool        // as the screen's View says
	dialogs  []ui.Dialog // the last is on top
	newcomer bool        // the user has never opened the lesson or the step view
	message  string      // in the status line, until the next key

	look      themes.Look
	autoTheme bool
	palette   []themes.Theme // what the theme key cycles through
	mouse     bool
	grabbed   target // what the mouse button went down on
	windows   bool
	burst     []keys.Press // there, the text that may yet turn out to be a paste

	width, height         int
	area                  ui.Rect      // of the panes
	behind                bool         // something has changed since the last sync
	frame                 func() frame // of that sync; it draws when first called
	shown                 func() frame // the same or, during a rest, an older one
	framePeriod           time.Duration
	afterInput, afterWork rest

	cmds        []tea.Cmd // for Update to return
	notes       *launch.Notes
	interrupted bool
	crash       error
}

// A tab is a screen and how it is being looked at.
type tab struct {
	ui.Screen
	focus  int
	zoomed bool
	x, y   int // the read-off cursor
}

func init() {
	launch.NewModel = func(options launch.Options) (tea.Model, error) { return newModel(options) }
	launch.ScreenNames = screenNames
}

// newModel checks the options and prepares the search. Close the model when done with it.
func newModel(options launch.Options) (*model, error) {
	m := &model{
		look: options.Look, autoTheme: options.AutoTheme, palette: palette(options.Look.Theme),
		mouse: options.Mouse, framePeriod: options.FramePeriod, notes: cmp.Or(options.Notes, new(launch.Notes)),
		windows: options.Windows,
	}
	m.newcomer = options.Progress.Path != "" && !options.Progress.Introduced
	m.tweak = tweak.New(!options.NoVerdicts)
	for _, screen := range screens(options.Progress) {
		m.tabs = append(m.tabs, &tab{Screen: screen})
	}
	table, err := m.defaultKeys().Rebind(options.Keys)
	if err != nil {
		return nil, err
	}
	if m.tab, err = m.tabNamed(options.Screen); err != nil {
		return nil, err
	}
	if m.under = m.tab; m.tab.Name() == step.Name {
		m.under = m.tabs[0]
	}
	if m.run, err = timeline.New(options.Setup, options.Record); err != nil {
		return nil, err
	}
	m.env = &ui.Env{Styles: m.look.Styles(), Run: m.run.Timeline, Keys: table, Frame: m.frameOf}
	m.env.Store = cmp.Or(options.Store, finding.NewStore("", 0))
	m.deliver(timeline.BreakpointsMsg{Set: options.Breakpoints})
	m.deliver(timeline.SpeedMsg{Speed: cmp.Or(options.Speed, timeline.DefaultSpeed)})
	var begin tea.Msg
	if !options.Paused {
		begin = timeline.PlayMsg{}
	}
	if refusal := m.run.Err(); refusal != nil {
		m.deliver(m.offerRemedies(refusal, m.run.Again(), func(setup timeline.Setup) tea.Msg {
			return ui.RestartMsg{Setup: setup, Done: func(err error) tea.Msg { return cmp.Or(ui.Fail(err), begin) }}
		}))
	} else {
		m.deliver(begin)
		m.message = m.prospect()
		m.deliver(controller.AuditMsg{})
	}
	m.sync()
	m.shown = m.frame
	return m, nil
}

// Env is what the screens see.
func (m *model) Env() *ui.Env { return m.env }

// Close cancels all background work, waits for the files being written, and reports any that failed.
func (m *model) Close() (err error) {
	m.update(m.tab, ui.LeaveMsg{})
	for _, tab := range m.tabs {
		if saving, ok := tab.Screen.(interface{ Close() }); ok {
			saving.Close()
		}
	}
	m.tweak.Close(m.env)
	err = m.files.Close()
	m.run.Close()
	for _, file := range m.run.Files() {
		err = errors.Join(err, file.Err)
	}
	return err
}

// Init starts the search, and whatever the first screen needs.
func (m *model) Init() tea.Cmd { return m.takeCmds() }

// Update takes one message from the terminal or from a command.
func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		m.key(msg)
	case burstMsg:
		if msg.keys == len(m.burst) {
			m.endBurst()
		}
	case tea.MouseMsg:
		m.point(msg)
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
		m.owe(&m.afterInput)
	case input.BackgroundMsg:
		m.setBackground(msg.Light)
		m.owe(&m.afterInput)
	case tea.ResumeMsg:
		m.setMouse(m.mouse) // Bubble Tea does not turn it on again
	case job.Panic:
		m.crash = msg
		return m, tea.Quit
	case restMsg:
		msg.on = false
	default:
		m.deliver(msg)
		m.owe(&m.afterWork)
	}
	m.showOwed()
	return m, m.takeCmds()
}

func (m *model) do(cmd tea.Cmd) { m.cmds = append(m.cmds, cmd) }

func (m *model) takeCmds() tea.Cmd {
	cmds := m.cmds
	m.cmds = nil
	return tea.Batch(cmds...)
}

// sync tells the dialog on top and the screen their room, lets them notice what has changed, and drops
// the frame.
func (m *model) sync() {
	m.update(m.tweak, ui.SyncMsg{})
	if m.newcomer && (m.tab.Name() == lesson.Name || m.tab.Name() == step.Name) {
		m.newcomer = false
		m.deliver(lesson.IntroducedMsg{})
	}
	m.verdict = nil
	view := m.tab.View(m.env)
	if m.narrows = view.Narrows; view.Verdict {
		m.verdict = m.tweak.Banner(m.env, m.width, m.height)
		if m.newcomer && m.height >= leastHeight && len(m.verdict) <= 1 && !m.tweak.Offers() {
			m.verdict = []string{m.welcome()}
		}
	}
	m.area = m.body()
	m.env.DialogWidth, m.env.DialogHeight = max(m.area.Width-4, 1), max(m.area.Height-2, 1)
	if dialog := m.Dialog(); dialog != nil {
		m.update(dialog, ui.SyncMsg{})
		if view := dialog.View(m.env); view.Docked {
			m.area.Width -= m.dialogArea(view).Width
		}
	}
	m.env.Width, m.env.Height = m.layoutArea().Width, m.layoutArea().Height
	m.update(m.tab, ui.SyncMsg{})
	m.frame, m.behind = sync.OnceValue(m.draw), false
}

// update hands a message to one model, and acts on its answer.
func (m *model) update(part ui.Model, msg tea.Msg) {
	ask, cmd := part.Update(m.env, msg)
	m.do(cmd)
	m.deliver(ask)
}

// deliver acts on a message that is for the root, and hands any other to every model.
func (m *model) deliver(msg tea.Msg) {
	if msg == nil || m.handle(msg) {
		return
	}
	news, cmd := m.run.Update(msg)
	m.do(cmd)
	m.update(&m.files, msg)
	m.update(m.tweak, msg)
	for _, tab := range m.tabs {
		m.update(tab, msg)
	}
	for _, dialog := range slices.Clone(m.dialogs) {
		m.update(dialog, msg)
	}
	for _, msg := range news {
		m.deliver(m.announcement(msg))
		m.deliver(msg)
	}
}

// handle reports whether a message was for the root.
func (m *model) handle(msg tea.Msg) bool {
	switch msg := msg.(type) {
	case ui.Sequence:
		for _, next := range msg {
			m.deliver(next)
		}
	case ui.SayMsg:
		m.message = msg.Text
	case ui.FailMsg:
		m.message = m.env.Problem(msg.Err)
	case ui.OpenMsg:
		m.dialogs = append(m.dialogs, msg.Dialog)
	case ui.CloseMsg:
		m.dialogs = slices.DeleteFunc(m.dialogs, func(open ui.Dialog) bool { return open == msg.Dialog })
	case ui.ToggleMsg:
		if m.Dialog() == msg.Dialog {
			m.deliver(ui.Close(msg.Dialog))
		} else {
			m.deliver(ui.Open(msg.Dialog))
		}
	case keys.Press:
		m.press(msg)
	case ui.PassMsg:
		m.deliver(m.binding(msg.Press).Msg)
	case ui.PinMsg:
		m.env.Pinned = msg.Params
	case ui.Blame:
		m.env.Blame = msg
	case ui.ShowMsg:
		m.show(msg.Screen)
	case ui.RestartMsg:
		m.deliver(m.restart(msg))
	case dialogMsg:
		if m.Dialog() != nil {
			m.update(m.Dialog(), msg.msg)
		}
	case appendMsg:
		m.message = strings.TrimSpace(m.message + " " + msg.text)
	case timeKey:
		m.deliver(m.timeRequest(msg))
	case focusMsg, cycleMsg, zoomMsg, readMsg, explainMsg:
		m.updatePanes(msg)
	case programKey:
		m.programKey(msg)
	default:
		return false
	}
	return true
}

// Dialog is the dialog on top, or nil.
func (m *model) Dialog() ui.Dialog {
	if len(m.dialogs) == 0 {
		return nil
	}
	return m.dialogs[len(m.dialogs)-1]
}

// show switches screens. Asking for the step view a second time closes it.
func (m *model) show(name string) {
	next, err := m.tabNamed(name)
	switch {
	case err != nil:
		return
	case next.Name() != step.Name:
		m.under = next
	case next == m.tab:
		next = m.under
	}
	if next != m.tab {
		m.update(m.tab, ui.LeaveMsg{})
		m.tab = next
	}
}
