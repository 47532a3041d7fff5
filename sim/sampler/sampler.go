// Package sampler puts an outside program, such as the client of a quantum
// device, in the simulator's place. For each circuit it writes one JSON line to
// the program and reads one back, as docs/hardware.md describes.
package sampler

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"time"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/qasm"
)

// Options say how to talk to a program. The zero value is ready to use.
type Options struct {
	QASM    qasm.Dialect  // what it reads; version 2 by default
	Timeout time.Duration // the longest wait for one reply; 0 means no limit

	// Grace is how long it has, after SIGTERM, to cancel its job and close its
	// connection; 10 seconds by default.
	Grace time.Duration

	// Logged, if set, is given the first line of output that is skipped for not
	// being a reply, and Signalled is told as the grace begins. Both explain a
	// wait. Other goroutines call them.
	Logged    func(line string)
	Signalled func(grace time.Duration)

	// Interrupted, if set, is given what the program wrote to standard error about a circuit that was
	// cancelled. It may name a job that is still queued.
	Interrupted func(said string)
}

// A Program is a [sim.Sampler]. Its command starts with the first circuit, and
// again with the one after a failure. It is safe for concurrent use.
type Program struct {
	command string
	options Options

	closed, killed context.Context
	close, kill    context.CancelFunc

	mu       sync.Mutex
	process  *process // the latest, which may have been told to stop
	requests int
}

// New returns the sampler that runs a command through the system's shell.
func New(command string, options Options) *Program {
	options.QASM = cmp.Or(options.QASM, qasm.Version2)
	options.Grace = cmp.Or(options.Grace, 10*time.Second)
	p := &Program{command: command, options: options}
	p.killed, p.kill = context.WithCancel(context.Background())
	p.closed, p.close = context.WithCancel(p.killed)
	return p
}

// Close cancels any circuit under way, and waits for the program to end. One
// that is idle has half the grace to do so by itself before it gets SIGTERM.
func (p *Program) Close() {
	p.close()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.process != nil {
		p.stop(p.options.Grace / 2)
		p.process.discardReplies()
		<-p.process.gone
	}
}

// Kill is Close with no grace. It also cuts short a wait that has begun.
func (p *Program) Kill() {
	p.kill()
	p.Close()
}

type request struct {
	ID       int    `json:"id"`
	QASM     string `json:"qasm"`
	Shots    int    `json:"shots"`
	N        int    `json:"n"`
	Seed     int32  `json:"seed"`
	BitOrder string `json:"bit_order"`
}

// Sample implements [sim.Sampler]. When ctx ends, the time is up or the program
// goes wrong, it is asked to stop. Counts that it gives while it does so have
// been paid for, and are returned with no error.
func (p *Program) Sample(ctx context.Context, c *sim.Circuit, shots int, rng *rand.Rand) ([]sim.Count, error) {
	if c == nil || rng == nil {
		return nil, errors.New("a sampler needs a circuit and a random source")
	}
	var text strings.Builder
	if err := p.options.QASM.Write(&text, c); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(p.closed, cancel)()

	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.ensureRunning(ctx); err != nil {
		return nil, err
	}
	p.requests++
	asked := request{
		ID: p.requests, QASM: text.String(), Shots: shots, N: c.Cost.N(), Seed: rng.Int32(), BitOrder: firstQubitLeft,
	}
	if err := p.process.send(asked); err != nil {
		return nil, p.failure(ctx, err)
	}
	counts, err := p.await(ctx, asked)
	if err == nil {
		return counts, nil
	}
	// It cannot go on: whatever it said later could be taken for the next circuit's reply.
	p.stop(p.options.Grace / 10)
	for line := range p.process.replies {
		counts, lateErr := parseReply(line, asked)
		if lateErr == nil {
			return counts, nil
		}
		if isRefusal(lateErr) && !isRefusal(err) {
			err = fmt.Errorf("%w; then %w", err, lateErr)
		}
	}
	return nil, p.failure(ctx, err)
}

func (p *Program) ensureRunning(ctx context.Context) error {
	if p.process != nil && p.process.stopping {
		p.process.discardReplies()
		<-p.process.gone
		p.process = nil
	}
	if err := cmp.Or(p.closed.Err(), ctx.Err()); err != nil || p.process != nil {
		return err
	}
	started, err := start(p.command, p.options)
	if err != nil {
		return fmt.Errorf("the sampler could not be started: %w", err)
	}
	p.process = started
	return nil
}

func (p *Program) await(ctx context.Context, asked request) ([]sim.Count, error) {
	if limit := p.options.Timeout; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit,
			fmt.Errorf("it gave no reply within %v; check that it flushes its output, or raise --sampler-timeout", limit))
		defer cancel()
	}
	line, err := p.process.receive(ctx)
	if err != nil {
		return nil, err
	}
	return parseReply(line, asked)
}

// stop begins to end the process, which has a while to do so before SIGTERM.
func (p *Program) stop(beforeSignal time.Duration) {
	if !p.process.stopping {
		p.process.stopping = true
		go p.process.stop(p.killed, beforeSignal)
	}
}

// failure waits for the process to end, and adds its last words to err.
func (p *Program) failure(ctx context.Context, err error) error {
	p.stop(p.options.Grace / 10)
	p.process.discardReplies()
	<-p.process.gone
	if said := p.process.saidSinceAsked(); ctx.Err() != nil && said != "" && p.options.Interrupted != nil {
		p.options.Interrupted(said)
	}
	if errors.Is(err, context.Canceled) {
		return err
	}
	if said := p.process.logged.String(); said != "" {
		err = fmt.Errorf("%w (on standard output it said %q)", err, said)
	}
	if said := p.process.stderr.String(); said != "" {
		err = fmt.Errorf("%w (on standard error it said %q)", err, said)
	}
	return fmt.Errorf("the sampler failed: %w", err)
}

func (r request) line() (string, error) {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(r)
	return line.String(), err
}
