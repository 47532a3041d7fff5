//go:build unix

package tui

import (
	"slices"
	"testing"
	"time"
)

func report(b *testing.B, waits []time.Duration) {
	slices.Sort(waits)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(waits[len(waits)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(waits[len(waits)-1].Seconds()*1000, "worst-ms")
}

// BenchmarkLaunch is the time from starting qips with no arguments to the last line of its first frame.
func BenchmarkLaunch(b *testing.B) {
	var waits []time.Duration
	for b.Loop() {
		start := time.Now()
		p := spawn(b, "qips").await("quit")
		waits = append(waits, time.Since(start))
		p.press("q").exits(0)
	}
	report(b, waits)
}

// BenchmarkKeyDuringACircuit is the time from a key to its frame while circuits of SK with n = 29 run,
// which needs 4 GiB, and then from q to the end of the process.
func BenchmarkKeyDuringACircuit(b *testing.B) {
	p := spawn(b, "qips", "-n", "29").await("■") // the progress bar
	var waits []time.Duration
	for b.Loop() {
		for _, exchange := range [][2]string{{"?", "lists every key"}, {"x", "Landscape"}} {
			time.Sleep(70 * time.Millisecond) // so that the keys meet every stage of a circuit
			for len(p.chunks) > 0 {
				p.more()
			}
			p.read = len(p.output)
			start := time.Now()
			p.press(exchange[0]).await(exchange[1])
			waits = append(waits, time.Since(start))
		}
	}
	start := time.Now()
	p.press("q").exits(0)
	b.ReportMetric(time.Since(start).Seconds()*1000, "quit-ms")
	report(b, waits)
}

// BenchmarkPaused is the processor time that a longer pause adds to a launch.
func BenchmarkPaused(b *testing.B) {
	const pause = 10 * time.Second
	used := func(wait time.Duration) time.Duration {
		p := spawn(b, "qips", "-n", "8", "--paused").await("quit")
		time.Sleep(wait)
		p.press("q").exits(0)
		return p.cmd.ProcessState.UserTime() + p.cmd.ProcessState.SystemTime()
	}
	var added time.Duration
	for b.Loop() {
		added += used(time.Second+pause) - used(time.Second)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(100*added.Seconds()/pause.Seconds()/float64(b.N), "%-of-a-core")
}
