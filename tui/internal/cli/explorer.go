package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/search/suggest"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
)

// makeExplorer makes the root command open the explorer.
func makeExplorer(root *cobra.Command, explorer launch.Explorer) {
	root.Use = "qips [FILE]"
	root.Long = "Explore Quantum Interference Proposal Search live, on a built-in problem or on FILE.\nPress ? inside for the keys."
	root.Example = `  qips
  qips --family maxcut3 -n 28 --speed max
  qips problem.qubo --paused --theme light`
	var flags explorerCommand
	flags.register(root, explorerFlags{Explorer: explorer})
	root.RunE = func(cmd *cobra.Command, args []string) error {
		setup, err := flags.setup(cmd, args, config.Defaults())
		if err != nil {
			return err
		}
		return flags.explorer.open(cmd, launch.Options{Setup: setup, Progress: openProgress(nil)})
	}
	root.Args = fileOrMistypedCommand
}

// explorerCommand is the flags of a command that opens the explorer on a new search.
type explorerCommand struct {
	search   searchFlags
	explorer explorerFlags
}

func (c *explorerCommand) register(cmd *cobra.Command, explorer explorerFlags) {
	c.explorer = explorer
	c.search.register(cmd)
	c.search.registerStart(cmd)
	c.explorer.register(cmd)
}

func (c *explorerCommand) setup(cmd *cobra.Command, args []string, base config.Settings) (timeline.Setup, error) {
	if err := loadPreferences(&base); err != nil {
		return timeline.Setup{}, err
	}
	settings, problem, err := c.search.resolve(cmd, args, base)
	if err != nil && canAsk(settings.Source) {
		if problem, err = askReading(cmd, &settings, err); err == nil {
			err = c.search.fit(cmd, &settings, problem)
		}
	}
	setup := timeline.Setup{Settings: settings, Problem: problem}
	if cmd.Flags().Changed("scenario") {
		setup.Exercise = &c.search.params.scenario
	}
	return setup, err
}

// fileOrMistypedCommand keeps "qips rnu" from being reported as a missing file alone.
func fileOrMistypedCommand(cmd *cobra.Command, args []string) error {
	if len(args) > 0 && args[0] != "" && !strings.ContainsAny(args[0], `-./\:`) {
		if _, err := os.Stat(args[0]); errors.Is(err, fs.ErrNotExist) {
			var names []string
			for _, command := range cmd.Commands() {
				if !command.Hidden {
					names = append(names, command.Name())
				}
			}
			return badInputf("there is no command or file %q; the nearest command is %q", args[0], suggest.Nearest(args[0], names))
		}
	}
	return atMostOne(cmd, args)
}

// loadPreferences takes the look and the keys from the user's own settings file, if there is one.
func loadPreferences(s *config.Settings) error {
	folder, err := os.UserConfigDir()
	path := filepath.Join(folder, "qips", "config.toml")
	if _, missing := os.Stat(path); err != nil || missing != nil {
		return nil
	}
	own := config.Defaults()
	if err := own.Load(path); err != nil {
		return badInput(err)
	}
	if theme := own.Display.Theme; strings.HasSuffix(theme, ".toml") && !filepath.IsAbs(theme) {
		own.Display.Theme = filepath.Join(filepath.Dir(path), theme)
	}
	s.Display, s.Keys = own.Display, own.Keys
	return nil
}

// explorerFlags say how the explorer starts and looks. What is set before register becomes the default.
type explorerFlags struct {
	launch.Explorer

	paused, noMouse              bool
	speed, screen, theme, glyphs string
	breaks                       breakFlag

	record  string
	force   *bool
	sampler samplerFlags
}

func glyphNames() (names []string) {
	for _, glyphs := range launch.GlyphSets {
		names = append(names, string(glyphs))
	}
	return names
}

func (f *explorerFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.breaks.register(cmd)
	flags.BoolVar(&f.paused, "paused", f.paused, "start paused at circuit 0")
	flags.StringVar(&f.speed, "speed", strconv.Itoa(timeline.DefaultSpeed), "`circuits` a second, or max for flat out")
	choiceFlag(cmd, &f.screen, "screen", f.screen, "the first `screen`", f.Screens)
	choiceFlag(cmd, &f.theme, "theme", "", "a `theme`'s .toml file, or one of", append([]string{"auto"}, themes.Names()...))
	choiceFlag(cmd, &f.glyphs, "glyphs", "", "`characters` to draw with", glyphNames())
	flags.BoolVar(&f.noMouse, "no-mouse", false, "leave the mouse to the terminal, for copying text")
	recordFlag(cmd, &f.record)
	f.force = forceFlag(cmd)
	f.sampler.register(cmd)
}

// open runs the explorer on options.Setup, with the flags laid over its settings.
func (f *explorerFlags) open(cmd *cobra.Command, options launch.Options) error {
	display := &options.Setup.Display
	setIfChanged(cmd.Flags(), "theme", &display.Theme, f.theme)
	setIfChanged(cmd.Flags(), "glyphs", &display.Glyphs, f.glyphs)
	setIfChanged(cmd.Flags(), "no-mouse", &display.Mouse, new(!f.noMouse))
	options.Paused, options.Screen, options.Keys = f.paused, f.screen, options.Setup.Keys
	options.Mouse = display.Mouse == nil || *display.Mouse
	options.AutoTheme = display.Theme == "" || display.Theme == "auto"

	var err error
	if options.Breakpoints, err = f.breaks.compile(); err != nil {
		return err
	}
	if options.Speed, err = parseSpeed(f.speed); err != nil {
		return err
	}
	if options.Look, err = chooseLook(*display, options.AutoTheme); err != nil {
		return badInput(err)
	}
	if options.Store, err = finding.Open(); err != nil {
		return badInput(err)
	}
	if !hasTerminal() {
		return badInputf("the explorer needs a terminal; use 'qips run' for a search without one")
	}
	return f.run(cmd, options)
}

func hasTerminal() bool { return term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("TERM") != "dumb" }

// run connects the sampler and the recorder, and shows the explorer until the user leaves.
func (f *explorerFlags) run(cmd *cobra.Command, options launch.Options) error {
	options.Notes = &launch.Notes{Print: func(note string) { fmt.Fprintln(cmd.ErrOrStderr(), "qips:", note) }}
	f.sampler.notify = options.Notes.Tell
	outside, stopSampler, err := f.sampler.open(cmd, &options.Setup.Settings)
	if err != nil {
		return err
	}
	defer stopSampler()
	if outside != nil {
		options.Setup.Outside = outside
	}
	if cmd.Flags().Changed("record") {
		if err := safefile.Check(f.record, *f.force); err != nil {
			return badInput(err)
		}
		options.Record = timeline.File{Path: f.record, Overwrite: *f.force}
	}
	show, err := f.Open(options)
	if err != nil {
		return badInput(err)
	}
	// The Save dialog may replace these, since it asks first.
	safefile.Unprotect(options.Setup.RecordingPath)
	if settings := cmd.Flag("config"); settings != nil {
		safefile.Unprotect(settings.Value.String())
	}
	defer holdExit()()
	unsaved, err := show(cmd.Context(), cmd.OutOrStdout())
	printUnsaved(cmd.ErrOrStderr(), unsaved)
	return err
}

func parseSpeed(text string) (int, error) {
	if text == "max" {
		return timeline.FlatOut, nil
	}
	speed, err := strconv.Atoi(text)
	if err != nil || speed < 1 || speed > 1000 {
		return 0, badInputf("--speed cannot be %q; give a whole number of circuits a second from 1 to 1000, or max", text)
	}
	return speed, nil
}
