// Package ui is what every screen is built from: panes, layouts, dialogs, text and the read-only [Env].
//
// # A screen
//
// A screen is a [Screen], listed in tui/screens.go. Its state changes only in Update. A key, a click or a
// dialog's answer reaches it as a message of a type that it declares itself.
//
//	type wholeMsg struct{}
//
//	func (*screen) Keys() []keys.Binding {
//		return []keys.Binding{keys.Bind("example-whole", "a", "all", "show the whole run", wholeMsg{})}
//	}
//
//	func (s *screen) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
//		switch msg.(type) {
//		case wholeMsg:
//			s.whole = !s.whole
//			return timeline.PauseMsg{}, nil
//		}
//		return nil, nil
//	}
//
//	func (s *screen) View(*ui.Env) ui.View { return ui.View{Layout: ui.Columns(ui.Weight(2, s.chart), s.table)} }
//
// To change anything but itself, a model returns a message: one of package timeline, or [Say], [Fail],
// [Open], [ShowMsg] or [RestartMsg], or a [Sequence] of them. The root delivers it before the next key, so
// fast typing cannot overtake it. env does not show the change until then.
//
// The explorer adds the header, status line, footer, borders, focus, zoom, help and the mouse.
//
//   - Show the moment under the cursor: env.Run.Record, which is nil at circuit 0, and whose Decision is nil
//     in classical steps. env.Run also has State, Params, Branch().Tally, Truth, Ranks and Search.
//   - Paint by meaning, with env.Paint and a themes role, or [Env.Muted] and its like. Write Unicode: ASCII is
//     applied to the finished frame, one cell for one. Never let colour alone carry a meaning.
//   - A [Pane] draws for any [Frame] from 1×1 up. What does not fit is cut, so only look to wording:
//     [Fitting], [Join], [Wrap], [Table], [Env.Notice]. Drawing only reads, though it may fill a cache
//     such as a [Track].
//   - Name a screen's actions "screen-verb". The arrows, pgup, pgdown, enter and esc are free on every
//     screen; a test forbids clashes. Quote keys with [Env.Hint], since they can be rebound.
//
// # A dialog
//
// Return [Open] with a [Text], [Picker], [Prompt] or [Confirm], whose answer is a message. A dialog of your
// own is a [Dialog]: it takes [KeyMsg] and [ClickMsg], edits text with an [Input], and returns [Close].
//
// # Background work
//
// Slow work is a command from package job, which can be cancelled and whose panic restores the terminal.
// Start it on [SyncMsg] or a key, and cancel it on [LeaveMsg]. It must use only what it captured.
//
//	case scanMsg:
//		records := env.Run.Branch().Records()
//		return nil, job.Run(&s.job, func(ctx context.Context) (scan, error) { return scanOf(ctx, records) })
//	case job.Result[scan]:
//		if msg.Ends(&s.job) {
//			s.scan = msg.Value
//			return ui.Fail(msg.Err), nil
//		}
//
// job.Stream reports as it goes, a job.Lazy keeps a value up to date with a key, and a job.Queue writes files.
//
// # Tests
//
// Test through keys with package uitest, from an external _test package. After changing what a screen
// shows, go test ./tui/internal/screen/NAME -update rewrites its golden frames. Every screen is also drawn
// at every size by the tests of package tui, and go test ./tui -update rewrites docs/keys.md.
package ui
