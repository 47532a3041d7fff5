package sampler

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// maxReplyBytes stops a program that never ends its line from taking all memory.
const maxReplyBytes = 256 << 20

// lastWords is how long output may follow the end of the shell, whose children can hold its pipes open.
const lastWords = time.Second

// A process is one run of the sampler's command.
type process struct {
	cmd     *exec.Cmd
	options Options

	stdin   *os.File
	outputs [2]*os.File // our ends of its standard output and error

	stderr, logged tail        // may be read once quiet is closed
	askedAt        int64       // the bytes of stderr before the latest request
	replies        chan []byte // closed when its output ends
	tooLong        bool        // set before replies closes

	exited chan struct{} // closed once the shell has been waited for
	quiet  chan struct{} // closed once its children have ended too, or have closed its outputs
	gone   chan struct{} // closed when stop has finished

	stopping bool
}

// start makes its own pipes, because those of os/exec close when the shell ends,
// which SIGTERM makes it do before the program that it runs.
func start(command string, options Options) (*process, error) {
	p := &process{
		cmd: shell(command), options: options, replies: make(chan []byte, 1),
		exited: make(chan struct{}), quiet: make(chan struct{}), gone: make(chan struct{}),
	}
	theirInput, stdin, inErr := os.Pipe()
	stdout, theirOutput, outErr := os.Pipe()
	stderr, theirError, errErr := os.Pipe()
	defer closeAll(theirInput, theirOutput, theirError)
	p.stdin, p.outputs = stdin, [2]*os.File{stdout, stderr}
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = theirInput, theirOutput, theirError
	err := errors.Join(inErr, outErr, errErr)
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		closeAll(stdin, stdout, stderr)
		return nil, err
	}
	var working sync.WaitGroup
	working.Go(func() { p.readReplies(stdout) })
	working.Go(func() { _, _ = io.Copy(&p.stderr, stderr) })
	working.Go(func() {
		_ = p.cmd.Wait() // ProcessState tells how it went
		close(p.exited)
	})
	go func() {
		working.Wait()
		close(p.quiet)
	}()
	return p, nil
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		file.Close()
	}
}

func (p *process) readReplies(output io.Reader) {
	defer close(p.replies)
	lines := bufio.NewScanner(output)
	lines.Buffer(nil, maxReplyBytes)
	var last []byte
	var object indented
	for lines.Scan() {
		line := bytes.TrimSpace(lines.Bytes())
		reply := findReply(line)
		if reply == nil {
			reply = findReply(object.add(lines.Bytes()))
		}
		switch {
		case len(line) == 0, reply == nil && object.isOpen():
		case reply == nil:
			p.log(line)
		case bytes.Equal(reply, last) && isNumbered(reply): // it logged the reply as well as giving it
		default:
			last = bytes.Clone(reply)
			p.replies <- last
		}
	}
	p.tooLong = errors.Is(lines.Err(), bufio.ErrTooLong)
}

func (p *process) log(line []byte) {
	if len(p.logged.last) == 0 && p.options.Logged != nil {
		p.options.Logged(string(line))
	}
	_, _ = fmt.Fprintf(&p.logged, "%s\n", line)
}

// send refuses to ask a program that is out of step.
func (p *process) send(asked request) error {
	select {
	case extra, ok := <-p.replies:
		if ok {
			return &ReplyError{extra, fmt.Errorf("it wrote %.80q unasked; each request takes exactly one reply", extra)}
		}
	default:
	}
	p.askedAt = p.stderr.written.Load()
	line, err := asked.line()
	if err == nil {
		// A program that does not read would block this write, and one that has died fails it.
		go io.WriteString(p.stdin, line)
	}
	return err
}

func (p *process) receive(ctx context.Context) ([]byte, error) {
	replies, exited := p.replies, p.exited
	var overdue <-chan time.Time
	for replies != nil || exited != nil {
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case reply, ok := <-replies:
			if ok {
				return reply, nil
			}
			if p.tooLong {
				return nil, fmt.Errorf("its reply is longer than %d MiB", maxReplyBytes>>20)
			}
			replies = nil
		case <-exited:
			exited, overdue = nil, time.After(lastWords)
		case <-overdue:
			replies = nil
		}
	}
	return nil, fmt.Errorf("it ended with %v before replying; it must keep answering until its input closes",
		p.cmd.ProcessState)
}

// discardReplies returns when the output has ended. Only a process that is stopping will get there.
func (p *process) discardReplies() {
	for range p.replies {
	}
}

// stop closes the program's input, then sends it SIGTERM, and at last kills it
// with its children. It waits between these, unless hurry has ended.
func (p *process) stop(hurry context.Context, beforeSignal time.Duration) {
	defer close(p.gone)
	p.stdin.Close()
	if !p.endsWithin(hurry, beforeSignal) && hurry.Err() == nil {
		if p.options.Signalled != nil {
			p.options.Signalled(p.options.Grace)
		}
		terminate(p.cmd)
		p.endsWithin(hurry, p.options.Grace)
	}
	kill(p.cmd)
	p.endsWithin(context.Background(), lastWords) // a child outside its group may outlive it
	closeAll(p.outputs[:]...)
	<-p.quiet
}

func (p *process) endsWithin(hurry context.Context, limit time.Duration) bool {
	select {
	case <-p.quiet:
		return true
	case <-hurry.Done():
	case <-time.After(limit):
	}
	return false
}

// saidSinceAsked is the standard error of the latest request, or enough of its end for a job's id and a traceback.
func (p *process) saidSinceAsked() string {
	return strings.TrimSpace(p.stderr.end(int(p.stderr.written.Load() - p.askedAt)))
}

// A tail keeps the last bytes written to it.
type tail struct {
	last    []byte
	written atomic.Int64
}

func (t *tail) Write(data []byte) (int, error) {
	const keep = 8 << 10
	t.last = append(t.last, data...)
	t.last = t.last[max(len(t.last)-keep, 0):]
	t.written.Add(int64(len(data)))
	return len(data), nil
}

func (t *tail) end(bytes int) string { return string(t.last[max(len(t.last)-bytes, 0):]) }

// String is short enough to quote in an error.
func (t *tail) String() string { return strings.Join(strings.Fields(t.end(400)), " ") }
