package cli

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/qasm"
	"github.com/qips-explorer/qips/sim/sampler"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// samplerFlags put an outside program in the simulator's place.
type samplerFlags struct {
	settings config.Sampler

	// notify, if set before open, is told what the program keeps the user waiting for.
	notify func(note string)
}

func (f *samplerFlags) register(cmd *cobra.Command) {
	f.settings = config.Defaults().Sampler
	s, flags := &f.settings, cmd.Flags()
	flags.StringVar(&s.Command, "sampler", "", "shell `command` that measures circuits in the simulator's place")
	qasmFlag(cmd, &s.QASM, "sampler-qasm", "`dialect` of OpenQASM that the sampler reads")
	flags.DurationVar(&s.Timeout, "sampler-timeout", s.Timeout, "longest `time` to wait for one reply, such as 30s or 2h")
}

// open notes the flags in s, and returns their sampler, or nil for the
// simulator. The caller calls stop, once or more, when it has done.
func (f *samplerFlags) open(cmd *cobra.Command, s *config.Settings) (_ sim.Sampler, stop func(), _ error) {
	option := firstChanged(cmd.Flags(), "sampler", "sampler-qasm", "sampler-timeout")
	switch {
	case option == "":
		return nil, func() {}, nil
	case strings.TrimSpace(f.settings.Command) == "":
		return nil, nil, badInputf(`--%s needs a program to run; give one with --sampler "COMMAND"`, option)
	case !slices.Contains(qasm.Dialects(), f.settings.QASM):
		return nil, nil, badInputf("--sampler-qasm must be 2, 3 or braket, not %q", f.settings.QASM)
	case f.settings.Timeout <= 0:
		return nil, nil, badInputf("--sampler-timeout must be above zero, such as 30s, not %v", f.settings.Timeout)
	case !s.Params.Measures():
		return nil, nil, badInputf("the mode %s measures no circuits, so --sampler would do nothing; drop one of them",
			s.Params.Mode)
	}
	s.Sampler = f.settings
	program := sampler.New(f.settings.Command, sampler.Options{
		QASM:    f.settings.QASM,
		Timeout: f.settings.Timeout,
		Logged:  func(line string) { f.say("the sampler printed %.80q; lines that are not replies are skipped", line) },
		Signalled: func(grace time.Duration) {
			graceEnds.Store(new(time.Now().Add(grace)))
			f.say("giving the sampler %v to stop; Ctrl-C ends it now", grace)
		},
		Interrupted: func(said string) { f.say("the sampler was stopped; on standard error it said: %s", said) },
	})
	runningSampler.Store(program)

	// A message to a pipe that has closed must not end qips while a reply is on its way.
	brokenPipe := make(chan os.Signal, 1)
	signal.Notify(brokenPipe, syscall.SIGPIPE)
	release := holdExit()
	return program, sync.OnceFunc(func() {
		program.Close()
		signal.Stop(brokenPipe)
		release()
	}), nil
}

func (f *samplerFlags) say(format string, args ...any) {
	if f.notify != nil {
		f.notify(fmt.Sprintf(format, args...))
	}
}

// notifier prints notes between the frames of a progress bar.
func notifier(cmd *cobra.Command, bar *progressBar) func(string) {
	return func(note string) {
		bar.clear()
		fmt.Fprintln(cmd.ErrOrStderr(), "qips:", note)
	}
}

// announceJobs says what a sampler is about to be asked for. A device charges by
// the job, and each job waits in its queue.
func announceJobs(w io.Writer, jobs, shots int) {
	if jobs > 0 {
		fmt.Fprintf(w, "qips: the sampler will be asked for up to %s, one after another, with %s in all\n",
			count(jobs, "job"), count(shots, "shot"))
	}
}

// printUnsaved is the last resort for paid shots that no file would take.
func printUnsaved(w io.Writer, missing []*search.Record) {
	for _, record := range missing {
		counts := map[string]int{}
		for _, shot := range record.Shots {
			counts[shot.Bits.String()] = shot.Count
		}
		fmt.Fprintf(w, "qips: no file holds circuit %d, whose reply was ", record.Circuit)
		_ = printJSON(w, map[string]any{"counts": counts})
	}
}
