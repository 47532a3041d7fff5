//go:build windows

package tui

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/qips-explorer/qips/tui/internal/config"
)

// TestMain lets a copy of the test binary stand in for qips, for a sampler, and for a program that prints its arguments.
func TestMain(m *testing.M) {
	switch {
	case !strings.HasSuffix(strings.TrimSuffix(os.Args[0], ".exe"), "qips"):
		os.Exit(m.Run())
	case os.Args[1] == "echo":
		_ = json.NewEncoder(os.Stdout).Encode(os.Args[2:])
	case os.Args[1] == "device":
		answerRequests(os.Args[2])
	default:
		os.Exit(Main())
	}
}

// answerRequests answers each request, but first waits for as long as a file exists.
func answerRequests(queue string) {
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		for _, err := os.Stat(queue); err == nil; _, err = os.Stat(queue) {
			_ = os.WriteFile("queued", nil, 0o666)
			time.Sleep(20 * time.Millisecond)
		}
		fmt.Println(`{"counts": {"011": 60, "110": 40}}`)
	}
}

// install goes to a new folder that has qips.exe. It is not t.TempDir, whose clean-up fails under Wine 8.
func install(t *testing.T) {
	folder, err := os.MkdirTemp("", "qips")
	self, _ := os.Executable()
	program, _ := os.ReadFile(self)
	if err != nil || os.WriteFile(folder+`\qips.exe`, program, 0o777) != nil {
		t.Fatal("cannot install the program:", err)
	}
	t.Cleanup(func() { os.RemoveAll(folder) })
	t.Chdir(folder)
	t.Setenv("PATH", folder+";"+os.Getenv("PATH"))
}

func typed(t *testing.T, line string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "cmd")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return cmd
}

func mustRun(t *testing.T, line string) []byte {
	t.Helper()
	output, err := typed(t, line).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, output)
	}
	return output
}

func TestOnWindowsCmdPassesQuotedWordsOn(t *testing.T) {
	install(t)
	words := []string{
		`C:\Users\me\p.qubo`, `C:\My Files\`, "it's.txt", "rule_seed=place + 100*uses", "f_qip < 0.6 && !accepted",
		"a|b>c^d", "(x,y);z", "%PATH%", `python "my adapter.py" --level=5%`, `say "a&b" \"c"`, `5" disk`, "机.lp", "",
	}
	for _, word := range words {
		var got []string
		line := config.Join([]string{"qips", "echo", word, "next"})
		if output := mustRun(t, line); json.Unmarshal(output, &got) != nil || !slices.Equal(got, []string{word, "next"}) {
			t.Errorf("%s gives %s", line, output)
		}
	}
}

func TestOnWindowsARecordingHasOneWriter(t *testing.T) {
	install(t)
	const sampler = ` --sampler "qips device queue"`
	paused := mustRun(t, `qips run -n 3 --set rounds=1 --break "circuit == 3" --record "paid for.jsonl"`+sampler)
	resume := regexp.MustCompile(`qips run --resume[^\r\n]*`).Find(paused)
	if resume == nil || os.WriteFile("queue", nil, 0o666) != nil {
		t.Fatalf("there is no command to go on with:\n%s", paused)
	}
	first := typed(t, string(resume))
	if err := first.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); os.Remove("queued") != nil; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s never asked for a circuit", resume)
		}
	}
	for _, rival := range []string{`qips run --resume "paid for.jsonl" --sampler "qips device none"`,
		`qips run -n 3 --record "paid for.jsonl" --force`} {
		if output, err := typed(t, rival).CombinedOutput(); err == nil || !bytes.Contains(output, []byte("another qips is writing")) {
			t.Errorf("%s: %v\n%s", rival, err, output)
		}
	}
	holds := func(circuits int) {
		if output := mustRun(t, `qips replay "paid for.jsonl" --json`); !bytes.Contains(output, fmt.Appendf(nil, `"circuits":%d,`, circuits)) {
			t.Errorf("want %d circuits in %s", circuits, output)
		}
	}
	holds(3)
	os.Remove("queue")
	if err := first.Wait(); err != nil {
		t.Error(err)
	}
	holds(20)
}

func TestOnWindowsAnEnsembleIsSavedWhole(t *testing.T) {
	install(t)
	mustRun(t, "qips ensemble -n 6 --circuits 5 --save study.jsonl")
	mustRun(t, "qips ensemble -n 6 --circuits 7 --save study.jsonl --force")
	if output := mustRun(t, "qips ensemble --read study.jsonl --json"); !bytes.HasPrefix(output, []byte(`{"circuits":7,`)) {
		t.Errorf("it reads as %s", output)
	}
}
