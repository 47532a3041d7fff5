//go:build unix

package tui

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
)

const (
	enterScreen = "\x1b[?1049h"
	leaveScreen = "\x1b[?1049l"
	mouseOn     = "\x1b[?1002h"
	mouseOff    = "\x1b[?1002l"
	wrapOff     = "\x1b[?7l"
	wrapOn      = "\x1b[?7h"
	hideCursor  = "\x1b[?25l"
	showCursor  = "\x1b[?25h"
	prompt      = "ready> "
)

// TestMain lets the test binary stand in for qips.
func TestMain(m *testing.M) {
	switch os.Getenv("QIPS_TEST_AS") {
	case "qips":
		os.Exit(Main())
	case "shell":
		self, _ := os.Executable()
		env := append([]string{"QIPS_TEST_AS=qips", "QIPS=" + self, "PS1=" + prompt}, os.Environ()[1:]...)
		panic(syscall.Exec("/bin/sh", []string{"sh", "-i"}, env))
	case "crash":
		settings := config.Defaults()
		settings.Source.N = 10
		show, _ := open(launch.Options{Setup: timeline.Setup{Settings: settings, Outside: crasher{}}, Paused: true})
		fmt.Println(show(context.Background(), os.Stdout))
		os.Exit(1)
	}
	os.Exit(m.Run())
}

type crasher struct{}

func (crasher) Sample(context.Context, *sim.Circuit, int, *rand.Rand) ([]sim.Count, error) {
	panic("a qubit fell out")
}

// A terminal is a pty that never answers a query, with a process on it.
type terminal struct {
	t       testing.TB
	cmd     *exec.Cmd
	master  *os.File
	initial *term.State
	chunks  chan string
	output  string
	read    int // how much of the output has been matched
}

// command runs the test binary in a role, which may be followed by variables of its environment.
func command(t testing.TB, role string, args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), self, args...)
	words := strings.Fields(role)
	cmd.Env = append([]string{"QIPS_TEST_AS=" + words[0], "TERM=xterm-256color", "HOME=" + t.TempDir(),
		"PATH=" + os.Getenv("PATH")}, words[1:]...)
	return cmd
}

func onTerminal(t *testing.T, role string, args ...string) *terminal {
	t.Parallel()
	return spawn(t, role, args...)
}

// spawn starts the process in a folder of its own.
func spawn(t testing.TB, role string, args ...string) *terminal {
	master, slave, err := pty.Open()
	if err != nil {
		t.Skip("no pty:", err)
	}
	defer slave.Close()
	t.Cleanup(func() { master.Close() })
	p := &terminal{t: t, cmd: command(t, role, args...), master: master, chunks: make(chan string, 1024)}
	p.cmd.Dir = t.TempDir()
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = slave, slave, slave
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	p.initial = p.state()
	p.must(pty.Setsize(master, &pty.Winsize{Cols: 80, Rows: 24}))
	p.must(p.cmd.Start())
	go func() {
		defer close(p.chunks)
		for buffer := make([]byte, 1<<16); ; {
			n, err := master.Read(buffer)
			if p.chunks <- string(buffer[:n]); err != nil {
				return
			}
		}
	}()
	return p
}

func (p *terminal) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *terminal) state() *term.State {
	state, err := term.GetState(int(p.master.Fd()))
	p.must(err)
	return state
}

// more reads on, and reports false once the process has closed the terminal.
func (p *terminal) more() bool {
	p.t.Helper()
	select {
	case chunk, open := <-p.chunks:
		p.output += chunk
		return open
	case <-time.After(time.Minute):
		p.t.Fatalf("the process is stuck after %q", p.output[p.read:])
		return false
	}
}

func (p *terminal) await(text string) *terminal {
	p.t.Helper()
	for !strings.Contains(p.output[p.read:], text) {
		if !p.more() {
			p.t.Fatalf("no %q in %q", text, p.output[p.read:])
		}
	}
	p.read += strings.Index(p.output[p.read:], text) + len(text)
	return p
}

func (p *terminal) press(keys string) *terminal {
	_, err := p.master.WriteString(keys)
	p.must(err)
	return p
}

func (p *terminal) restored() bool {
	undone := func(set, unset string) bool {
		return strings.LastIndex(p.output, set) <= strings.LastIndex(p.output, unset)
	}
	return undone(enterScreen, leaveScreen) && undone(mouseOn, mouseOff) && undone(hideCursor, showCursor) &&
		undone(wrapOff, wrapOn) && reflect.DeepEqual(p.state(), p.initial)
}

func (p *terminal) exits(status int) {
	p.t.Helper()
	for p.more() {
	}
	_ = p.cmd.Wait() // the status says it all
	if got := p.cmd.ProcessState.ExitCode(); got != status || !p.restored() {
		p.t.Errorf("status %d, want %d; terminal restored: %v; output ends %q", got, status, p.restored(), p.output[p.read:])
	}
}

func explorer(t *testing.T) *terminal {
	p := onTerminal(t, "qips", "-n", "8", "--paused").await("0/160")
	if p.restored() {
		t.Fatal("the explorer did not take the terminal")
	}
	return p
}

func TestQuitPrintsTheResult(t *testing.T) {
	explorer(t).press("nnn").await("3/160").press("q").await(leaveScreen).
		await("circuit 3/160").await("best").await("qips --family sk -n 8 --seed 1").exits(0)
}

func TestQuitSaysThatTheLessonIsSaved(t *testing.T) {
	onTerminal(t, "qips", "learn", "--page", "2").await("Cut a graph").press(" ").await("Spins").press("q").
		await(leaveScreen).await("lesson     page 3 and your answers are saved").exits(0)
}

// By hand: the room takes 2 chairs beside 机 and lamp, for 5 + 3 + 0.0625, or 4 beside lamp alone, for less.
func TestQuitNamesTheAnswer(t *testing.T) {
	const lp = "Maximize\n 5 机 + 1.5 chairs + 0.0625 lamp\nSubject To\n room: 3 机 + chairs <= 5\n lamp = 1\n" +
		"Bounds\n 0 <= chairs <= 4\nGenerals\n chairs\nBinaries\n 机 lamp\nEnd\n"
	path := filepath.Join(t.TempDir(), "room.lp")
	if err := os.WriteFile(path, []byte(lp), 0o666); err != nil {
		t.Fatal(err)
	}
	onTerminal(t, "qips", path, "--paused", "--screen", "problem").await("optimum").press("q").await(leaveScreen).
		await("best       8.0625 (optimum)").await("set to 1   机, lamp\r\nintegers   chairs = 2\r\n").exits(0)
}

func TestResize(t *testing.T) {
	p := explorer(t)
	p.must(pty.Setsize(p.master, &pty.Winsize{Cols: 120, Rows: 36}))
	p.await("Best solution").press("q").exits(0)
}

func TestQuitSavesAnOutsideSamplersShots(t *testing.T) {
	const sampler = `while read request; do echo '{"counts": {"0000": 100}}'; done`
	p := onTerminal(t, "qips", "-n", "4", "--paused", "--sampler", sampler).await("0/80").press("nn").await("2/80")
	p.press("r").await("0/80").press("q").await(leaveScreen).await("qips replay qips-shots-").exits(0)
	paths, err := filepath.Glob(filepath.Join(p.cmd.Dir, "*"))
	if err != nil || len(paths) != 1 {
		t.Fatalf("it left %v, %v", paths, err)
	}
	if r, err := recording.Load(paths[0]); err != nil || len(r.Records()) != 2 {
		t.Errorf("the file does not hold the two circuits: %v", err)
	}
}

// The sampler answers only once it has been told to stop, as a device's client may.
func TestAHangUpKeepsTheReplyOnItsWay(t *testing.T) {
	const sampler = `trap 'echo "{\"counts\": {\"0000\": 100}}"; exit' INT TERM
		read request; echo measuring; while :; do sleep 0.05; done`
	p := onTerminal(t, "qips", "-n", "4", "--sampler", sampler).await("the sampler printed")
	p.must(p.cmd.Process.Signal(syscall.SIGHUP))
	p.await(leaveScreen).await("qips replay qips-shots-").exits(130)
	paths, _ := filepath.Glob(filepath.Join(p.cmd.Dir, "*"))
	if r, err := recording.Load(paths[0]); err != nil || len(r.Records()) != 1 {
		t.Errorf("the file does not hold the circuit: %v", err)
	}
}

func TestCtrlC(t *testing.T) { explorer(t).press("\x03").await(leaveScreen).exits(130) }

func TestASignalGivesTheTerminalBack(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGQUIT} {
		t.Run(signal.String(), func(t *testing.T) {
			p := explorer(t)
			p.must(p.cmd.Process.Signal(signal))
			p.await(leaveScreen).exits(130)
		})
	}
}

func TestCtrlCAfterEsc(t *testing.T) { explorer(t).press("\x1b\x03").await(leaveScreen).exits(130) }

// 600 bytes are cut twice by reads of 256, and the tails were "M", which turns the mouse off, and digits.
func TestAFastScrollRunsNoCommand(t *testing.T) {
	p := explorer(t).press("NNN").await("60/160")
	p.press(strings.Repeat("\x1b[<64;40;10M", 50)).await("10/160").press("q").await("circuit 10/160")
	if p.exits(0); strings.Contains(p.output, "The mouse is off") {
		t.Error("the mouse was turned off")
	}
}

func TestASlowLinkCutsNoKey(t *testing.T) {
	p := explorer(t).press("nnnnn").await("5/160")
	for _, part := range []string{"\x1b", "[<64;40;10M\x1b[<6", "4;40;10", "M"} {
		p.press(part)
		time.Sleep(100 * time.Millisecond)
	}
	p.press("q").await("circuit 3/160").exits(0)
}

// underAShell runs the explorer as a job, and returns its process.
func underAShell(t *testing.T) (p *terminal, pid int) {
	p = onTerminal(t, "shell").press(`sh -c 'echo pid $$ is; exec "$QIPS" -n 8 --paused'` + "\n").await("0/160")
	_, err := fmt.Sscan(p.output[strings.LastIndex(p.output, "pid ")+len("pid "):], &pid)
	p.must(err)
	return p, pid
}

func TestSuspendingGivesTheTerminalBack(t *testing.T) {
	p, pid := underAShell(t)
	for i, suspend := range []func(){
		func() { p.press("\x1a") },
		func() { p.must(syscall.Kill(pid, syscall.SIGTSTP)) },
		func() { p.must(syscall.Kill(-pid, syscall.SIGTSTP)) },
	} {
		suspend()
		if p.await(leaveScreen).await(prompt); !p.restored() {
			t.Fatalf("suspension %d left the terminal as the explorer had it", i+1)
		}
		p.press("fg\n").await(enterScreen).await(mouseOn).press("n").await(fmt.Sprint(i+1, "/160"))
	}
	p.press("q").await(prompt).press("exit\n").exits(0)
}

func TestCtrlZDoesNothingWhereNoShellCouldResume(t *testing.T) {
	explorer(t).press("\x1an").await("1/160").press("q").exits(0)
}

func TestColoursByTerminal(t *testing.T) {
	const basic, palette, full, none = `\x1b\[(1;)?[39]\dm`, `38;5;`, `38;2;`, ""
	for name, want := range map[string]string{
		"TERM=screen": basic, "TERM=rxvt-unicode": basic, "TERM=putty": basic, "TERM=tmux-256color": palette,
		"TERM=foot": full, "TERM=vt220": none, "TERM=foot NO_COLOR=1": none,
	} {
		t.Run(name, func(t *testing.T) {
			p := onTerminal(t, "qips "+name, "-n", "8", "--paused").await("quit")
			for _, depth := range []string{basic, palette, full} {
				if got := regexp.MustCompile(depth).MatchString(p.output); got != (depth == want) {
					t.Errorf("colours of the form %s: %v", depth, got)
				}
			}
			p.press("q").exits(0)
		})
	}
}

func TestTheThemePaintsItsBackgroundUntilTheTerminalTellsItsOwn(t *testing.T) {
	const backdrop = "48;5;233m"
	p := explorer(t).await(backdrop).press("\x1b]11;rgb:0000/0000/0000\x1b\\n").await("1/160")
	p.press("n").await("2/160").press("?").await("Keys")
	if strings.Contains(p.output[strings.LastIndex(p.output, "2/160"):], backdrop) {
		t.Error("a dark terminal's own background is still painted over")
	}
	p.press("\x03").exits(130)
}

func TestPanicInAGoroutine(t *testing.T) {
	onTerminal(t, "crash").await("0/200").press("n").await(leaveScreen).await("a qubit fell out").await("crasher.Sample").exits(1)
}

func TestCommandsAskTheTerminalNothing(t *testing.T) {
	p := onTerminal(t, "qips", "--version").await("qips version")
	if p.exits(0); strings.Contains(p.output, "\x1b") {
		t.Errorf("it wrote %q, and would wait for an answer", p.output)
	}
}

func TestWithoutATerminal(t *testing.T) {
	cmd := command(t, "qips")
	if output, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(output), "qips run") {
		t.Errorf("status %d: %s", cmd.ProcessState.ExitCode(), output)
	}
}
