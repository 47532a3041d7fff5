package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// A workload is what a command is about to take.
type workload struct {
	what    string // such as "this search"
	seconds float64
	bytes   uint64
	cheaper []string // flags, each with what it does
}

func (w workload) large() bool { return w.bytes > sim.AvailableMemory()/4 }

// warn speaks up before work of over a minute or a quarter of the memory.
func (w workload) warn(out io.Writer) {
	if w.seconds <= search.LongWork.Seconds() && !w.large() {
		return
	}
	text := fmt.Sprintf("qips: %s will take about %s", w.what, roughly(w.seconds))
	if w.large() {
		available := sim.AvailableMemory()
		text += fmt.Sprintf(", and up to %s of the %s of memory available",
			humanize.IBytes(w.bytes), humanize.IBytes(available))
	}
	if len(w.cheaper) > 0 {
		text += "; for less, use " + strings.Join(w.cheaper, ", or ")
	}
	fmt.Fprintln(out, text)
}

// searchWorkload sizes the rest of a job's search. Once it has begun, remedies that need a restart are left out.
func (j *job) searchWorkload(s *search.Search, threads int) (workload, error) {
	p, _ := drive.Next(j.state, j.settings.Changes)
	cost, err := analysis.CostOf(s, j.state, p, analysis.Work{Threads: threads, Truth: true})
	w := workload{what: "this search", seconds: cost.Time.Seconds(), bytes: cost.Bytes}
	for _, remedy := range cost.Cheaper {
		if j.state.Circuit == 0 || remedy.Params.CanFollow(p) == nil {
			w.cheaper = append(w.cheaper, remedy.String())
		}
	}
	// How many distinct states another proposer finds is not known beforehand, so it pauses instead.
	mayStopEarly := p.StopAtGround || p.StopStaleRounds > 0 || len(j.breakpoints) > 0 || len(j.settings.Changes) > 0
	if available := sim.AvailableMemory(); p.Mode == search.Blind && !mayStopEarly && cost.Tally > available {
		what := fmt.Sprintf("counting about %.2g distinct states", cost.Distinct)
		return w, fmt.Errorf("%w; lower them with --set shots=N or --set rounds=N",
			&sim.MemoryError{What: what, Needed: cost.Tally, Available: available})
	}
	return w, err
}

// costOf sizes work on a search that has yet to be made, and refuses one that cannot be simulated.
func costOf(
	problem *ising.Problem, p search.Params, options search.Options, work analysis.Work,
) (analysis.Cost, error) {
	s, err := search.New(problem, p, 0, options)
	if err != nil {
		return analysis.Cost{}, badInput(err)
	}
	defer s.Close()
	work.Threads = options.Threads
	cost, err := analysis.CostOf(s, s.Start(), p, work)
	return cost, badInput(err)
}

// uncheckedNote follows whatever names circuits with [search.Record.Unchecked].
const uncheckedNote = "outside the range in which the engine's error has been measured"
