package timeline

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/qips-explorer/qips/search"
)

// FlatOut is the speed, in circuits a second, that never waits.
const FlatOut = math.MaxInt32

// DefaultSpeed is a pace that one can follow.
const DefaultSpeed = 10

var speeds = []int{1, 2, 5, 10, 20, 50, 100, FlatOut}

// Speed is the pace of a running search in circuits a second, or FlatOut.
func (t *Timeline) Speed() int { return t.speed }

// SetSpeed sets the pace, from 1 up.
func (t *Timeline) SetSpeed(speed int) {
	t.speed = min(max(speed, 1), FlatOut)
	if t.running {
		t.Play()
	}
}

// Faster goes to the next of the usual speeds.
func (t *Timeline) Faster() {
	for _, speed := range speeds {
		if speed > t.speed {
			t.SetSpeed(speed)
			return
		}
	}
}

// Slower goes to the one before.
func (t *Timeline) Slower() {
	slower := speeds[0]
	for _, speed := range speeds {
		if speed < t.speed {
			slower = speed
		}
	}
	t.SetSpeed(slower)
}

// Running reports whether the cursor moves on by itself.
func (t *Timeline) Running() bool { return t.running }

// Err is why the search could not go on, until it is tried again.
func (t *Timeline) Err() error { return t.err }

// Stopped says why the search has ended at the cursor, or is search.Running if it has not.
func (t *Timeline) Stopped() search.Stop {
	if t.cursor < t.branch.Len() || t.pending != nil {
		return search.Running
	}
	return t.branch.stop()
}

// Play runs from the cursor: through the known records first, then new ones.
func (t *Timeline) Play() {
	if t.speed == FlatOut {
		t.Dash()
		return
	}
	t.running, t.err = true, nil
	period := time.Second / time.Duration(t.speed)
	t.pacer.Start(t.loop, func(ctx context.Context, post func(func())) {
		ticker := time.NewTicker(max(period, time.Millisecond))
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				post(t.tick)
			case <-ctx.Done():
				return
			}
		}
	})
	t.aim(t.here() + 1)
}

// Dash runs flat out until the next pause, and leaves the speed as it is.
func (t *Timeline) Dash() {
	t.running, t.err = true, nil
	t.pacer.Cancel()
	t.aim(FlatOut)
}

// tick lets the goal run only a little ahead, so that slow circuits build up no debt.
func (t *Timeline) tick() {
	if goal := t.Goal(); goal-t.cursor <= max(t.speed/5, 1) {
		t.aim(goal + 1)
	}
}

// Pause stops at the cursor, and abandons a circuit under way unless an outside sampler has it.
func (t *Timeline) Pause() { t.GoTo(t.here()) }

// here is the cursor, or where a restart is about to put it.
func (t *Timeline) here() int {
	if t.pending != nil {
		return 0
	}
	return t.cursor
}

// GoTo pauses and moves the cursor to a circuit, computing as far as that if it must.
func (t *Timeline) GoTo(circuit int) {
	t.running, t.err = false, nil
	t.pacer.Cancel()
	t.aim(min(max(circuit, 0), FlatOut))
}

// Step pauses and moves by a number of circuits, back if it is negative. Steps asked for faster than
// they can be computed add up.
func (t *Timeline) Step(circuits int) { t.GoTo(t.resting() + circuits) }

// StepRound pauses and moves to the end of this round or the next, or back to the end of the one before.
func (t *Timeline) StepRound(forwards bool) {
	at, round := t.resting(), t.Params().SeedsPerRound
	if forwards {
		t.GoTo((at/round + 1) * round)
	} else {
		t.GoTo((at - 1) / round * round)
	}
}

func (t *Timeline) resting() int {
	if t.running {
		return t.here()
	}
	return t.Goal()
}

// Goal is the circuit that the cursor is heading for.
func (t *Timeline) Goal() int { return int(t.goal.Load()) }

func (t *Timeline) aim(goal int) {
	t.goal.Store(int64(goal))
	t.advance()
}

// advance moves the cursor as near its goal as the records allow, and has the rest computed.
func (t *Timeline) advance() {
	if t.pending != nil {
		return
	}
	reach := min(t.Goal(), t.branch.Len())
	// A replay rests at the end of its recording, and simulates only when asked to go on.
	if end := t.branch.recorded; t.running && t.cursor < end && end <= reach && !t.branch.edited {
		reach = end
		t.goal.Store(int64(end))
		defer t.Pause()
	}
	for t.running && t.Break != nil && t.cursor < reach {
		if t.cursor++; t.Break(t.Record()) {
			t.Pause()
			return
		}
	}
	t.cursor = reach
	switch {
	case t.Stopped() != search.Running:
		t.dismiss()
		t.pacer.Cancel()
		t.running = false
		t.goal.Store(int64(t.cursor))
	case t.Goal() <= t.branch.Len():
		t.dismiss()
	case !t.worker.Busy() && !t.branch.tallying.Busy():
		t.compute()
	}
}

// Extend adds rounds to the end of the branch, lifts an early stop that ended it, and runs on.
func (t *Timeline) Extend(rounds int) error {
	if t.pending != nil {
		return errors.New("the search is still restarting")
	}
	t.GoTo(t.branch.Len())
	params := t.Params()
	switch t.Stopped() {
	case search.GroundFound:
		params.StopAtGround = false
	case search.Stale:
		params.StopStaleRounds = 0
	default:
		params.Rounds = max(t.Budget(), t.cursor)/params.SeedsPerRound + rounds
	}
	if err := t.SetParams(params); err != nil {
		return err
	}
	t.Play()
	return nil
}
