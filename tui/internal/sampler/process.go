package sampler

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

// maxReplyBytes stops a program that never ends its line from taking all memory.
const maxReplyBytes = 256 << 20

// A process is one run of the sampler's command.
type process struct {
	cmd     *exec.Cmd
	stdin   io.WriteCloser
	stderr  tail
	replies chan []byte   // closed when its output ends
	tooLong bool          // set before replies closes
	exited  chan struct{} // closed once it has been waited for
}

func start(command string) (*process, error) {
	p := &process{cmd: shell(command), replies: make(chan []byte), exited: make(chan struct{})}
	output, stdout := io.Pipe()
	p.cmd.Stdout, p.cmd.Stderr = stdout, &p.stderr
	p.cmd.WaitDelay = gracePeriod // a child that it leaves behind may hold the pipes open
	var err error
	if p.stdin, err = p.cmd.StdinPipe(); err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("it could not be started: %w", err)
	}
	go p.readReplies(output)
	go func() {
		_ = p.cmd.Wait() // ProcessState tells how it went
		stdout.Close()
		close(p.exited)
	}()
	return p, nil
}

func (p *process) readReplies(output *io.PipeReader) {
	defer output.Close()
	defer close(p.replies)
	lines := bufio.NewScanner(output)
	lines.Buffer(nil, maxReplyBytes)
	for lines.Scan() {
		if line := bytes.TrimSpace(lines.Bytes()); len(line) > 0 {
			p.replies <- bytes.Clone(line)
		}
	}
	p.tooLong = lines.Err() != nil
}

// exchange sends one line and waits for one.
func (p *process) exchange(ctx context.Context, request string) ([]byte, error) {
	select {
	case extra, ok := <-p.replies:
		if ok {
			return nil, fmt.Errorf("it wrote %.80q unasked; each request takes exactly one line", extra)
		}
	default:
	}
	// A program that does not read would block this write, and one that has died fails it.
	go io.WriteString(p.stdin, request)

	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case reply, ok := <-p.replies:
		switch {
		case ok:
			return reply, nil
		case p.tooLong:
			return nil, fmt.Errorf("its reply is longer than %d MiB", maxReplyBytes>>20)
		}
		return nil, fmt.Errorf("it ended with %v before replying; it must keep answering until its input closes", p.cmd.ProcessState)
	}
}

// stop closes the program's input, and after some grace kills it with its children.
func (p *process) stop(grace time.Duration) {
	go func() {
		for range p.replies {
		}
	}()
	p.stdin.Close()
	select {
	case <-p.exited:
	case <-time.After(grace):
	}
	kill(p.cmd)
	<-p.exited
}

// complaint returns the end of what a stopped process wrote to standard error.
func (p *process) complaint() string { return strings.Join(strings.Fields(string(p.stderr)), " ") }

// A tail keeps the last bytes written to it.
type tail []byte

func (t *tail) Write(data []byte) (int, error) {
	const keep = 400
	*t = append(*t, data...)
	*t = (*t)[max(len(*t)-keep, 0):]
	return len(data), nil
}
