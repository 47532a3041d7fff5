// Package drive runs a search: it makes the scheduled changes, stops where the
// parameters say, and saves each circuit to a recording.
//
// A [Driver] keeps no position. Its caller names the state to go on from, so
// any earlier state starts a branch, and the recording forks there.
package drive

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim/sampler"
)

// Options say where circuits are saved. The zero value saves none.
type Options struct {
	// Header describes the run. Every record must descend from its Start.
	Header recording.Header

	// Path is the recording to write, if any. With Overwrite it replaces a file
	// of that name, once there is a circuit to replace it with.
	Path      string
	Overwrite bool

	// Resumed is the recording at Path, as [recording.Resume] opened it. The
	// driver closes it.
	Resumed *recording.Writer

	// Earlier lists circuits that ran before this driver, each after the one
	// that it follows. They start any new file. A circuit may be listed twice.
	Earlier []*search.Record

	// Paid says that shots cannot be had again, as from a device. Each circuit is
	// then on disk before the next begins. Without a Path, or if that cannot be
	// written, the run goes to a new file qips-shots-*.jsonl in the working
	// folder, or else among the temporary files.
	Paid bool

	// Tentative leaves it to [Driver.Save] to record circuits that are not paid
	// for. It suits a caller that computes ahead and may discard the result.
	Tentative bool
}

// A Driver steps one search, on any number of branches. It is safe for
// concurrent use.
type Driver struct {
	search *search.Search
	store  store
}

var errNoSearch = errors.New("a driver needs a search and a state of it, such as its Start")

// New returns a driver of s. It touches no file until it has to: [Driver.Save]
// with no records creates the recording at once.
func New(s *search.Search, options Options) *Driver {
	return &Driver{search: s, store: newStore(options)}
}

// Next returns the parameters of the circuit after a state, and whether the run
// ends there instead.
func Next(state *search.State, plan search.Schedule) (search.Params, search.Stop) {
	params := plan.Apply(*state.Params, state.Circuit+1)
	return params, state.Stop(params)
}

// Step runs and saves the circuit after a state, even past the end of the run.
// The plan must have passed [search.Schedule.Validate].
//
// A circuit that ran but could not be saved is returned with the error. The
// driver holds it, and runs no other until it has been written. A paid circuit
// whose rule failed after the shots is saved, and returned with the error too. When what
// the caller keeps has nearly filled the memory, no circuit runs and the error wraps
// [ErrMemoryShort].
func (d *Driver) Step(ctx context.Context, before *search.State, plan search.Schedule) (*search.Record, error) {
	if d.search == nil || isBlank(before) {
		return nil, errNoSearch
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	savesEach := d.store.Paid || !d.store.Tentative
	if savesEach {
		if err := d.store.prepare(); err != nil {
			return nil, err
		}
	}
	params, _ := Next(before, plan)
	if err := checkRoom(before, params); err != nil {
		return nil, err
	}
	record, err := d.search.Step(ctx, before, params)
	if refused, ok := errors.AsType[*sampler.ReplyError](err); ok && d.store.Paid {
		return nil, keepReply(refused.Reply, err)
	}
	if failed, ok := errors.AsType[*search.RuleError](err); ok && d.store.Paid && failed.Finished != nil {
		kept := fmt.Errorf("%w. Its shots are kept, judged by the paper's rule", err)
		return failed.Finished, errors.Join(kept, d.Save(failed.Finished))
	}
	if err != nil {
		return nil, err
	}
	if savesEach {
		err = d.Save(record)
	}
	return record, err
}

// Records steps from a state until the run ends, or until the first error, which
// is the last thing that it yields. As from [Driver.Step], a record may come with it.
func (d *Driver) Records(
	ctx context.Context, from *search.State, plan search.Schedule,
) iter.Seq2[*search.Record, error] {
	return func(yield func(*search.Record, error) bool) {
		if isBlank(from) {
			yield(nil, errNoSearch)
			return
		}
		for state := from; ; {
			if _, stop := Next(state, plan); stop != search.Running {
				return
			}
			record, err := d.Step(ctx, state, plan)
			if !yield(record, err) || err != nil {
				return
			}
			state = record.After
		}
	}
}

// Save writes any circuits that an error left unwritten, and then those of
// records that the file lacks. It does nothing for a driver that keeps no file.
func (d *Driver) Save(records ...*search.Record) error { return d.store.save(records) }

// Saved returns the file that holds the run, or "" if there is none, and the
// circuits that should be in it but are not.
func (d *Driver) Saved() (path string, missing []*search.Record) { return d.store.status() }

// Close tries once more to write what is missing, and closes the file. It
// leaves the search open, and may be called again.
func (d *Driver) Close() error { return d.store.close() }

func isBlank(s *search.State) bool { return s == nil || s.Params == nil || len(s.Frontier) == 0 }
