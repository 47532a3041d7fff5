//go:build unix

package sampler_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/qasm"
	"github.com/qips-explorer/qips/sim/sampler"
)

func program(t *testing.T, command string, timeout time.Duration) *sampler.Program {
	p := sampler.New(command, sampler.Options{QASM: qasm.Version3, Timeout: timeout, Grace: 100 * time.Millisecond})
	t.Cleanup(p.Close)
	return p
}

func replying(reply string) string {
	return "while read -r line; do echo '" + reply + "'; done"
}

// sample asks for 10 shots of 3 qubits.
func sample(ctx context.Context, p *sampler.Program) (string, error) {
	zeros := make([]float64, 3)
	layer := sim.Layer{Alpha: zeros, Theta: zeros, Phi: zeros, Delta: zeros}
	c := &sim.Circuit{Cost: ising.Model{H: zeros}, Layers: [2]sim.Layer{layer, layer}}
	counts, err := p.Sample(ctx, c, 10, rand.New(rand.NewPCG(1, 1)))
	return fmt.Sprint(counts), err
}

func TestRequest(t *testing.T) {
	t.Chdir(t.TempDir())
	must(sample(t.Context(), program(t, `head -n 1 >request; echo '{"counts": {"000": 10}}'`, time.Minute)))
	var request struct {
		QASM     string
		Shots, N int
		Order    string `json:"bit_order"`
	}
	err := json.Unmarshal(must(os.ReadFile("request")), &request)
	if err != nil || !strings.HasPrefix(request.QASM, "OPENQASM 3.0;\n") || request.Shots != 10 || request.N != 3 || request.Order != "q0-left" {
		t.Errorf("got %+v, %v", request, err)
	}
}

func TestBitOrders(t *testing.T) {
	for reply, want := range map[string]string{
		`{"counts": {"110": 7, "100": 3, "111": 0}}`:                "[{100 3} {110 7}]",
		`{"counts": {"110": 7, "100": 3}, "bit_order": "q0-right"}`: "[{001 3} {011 7}]",
	} {
		p := program(t, replying(reply), time.Minute)
		for range 2 {
			if got, err := sample(t.Context(), p); got != want || err != nil {
				t.Errorf("%s: got %s, %v", reply, got, err)
			}
		}
	}
}

func TestFailuresNameTheirCause(t *testing.T) {
	for command, want := range map[string]string{
		"echo 'no token' >&2; exit 3":                         `exit status 3 before replying; it must keep answering until its input closes (on standard error it said "no token")`,
		replying(`{"id": 7, "counts": {"100": 10}}`):          "answered request 7 when 1 was due",
		"no-such-program":                                     "not found",
		`printf 'Connecting\033[2J\n'`:                        `on standard output it said "Connecting\x1b[2J"`,
		`read line; echo "{'counts': {'100': 10}}"; cat`:      "is not of the form",
		replying(`{"100": 10}`):                               "is not of the form",
		replying(`{"error": "queue closed"}`):                 `it reported "queue closed"`,
		replying(`{"counts": {"10": 10}}`):                    `"10" is not a string of 0s and 1s of length 3`,
		replying(`{"counts": {"100": 9}}`):                    "add up to 9, but must",
		replying(`{"counts": {"100": 11, "000": -1}}`):        "-1, which is not a whole number",
		replying(`{"counts": {"100": 9.5, "000": 0.5}}`):      "which is not a whole number",
		replying(`{"counts": {}, "bit_order": "big-endian"}`): `must be "q0-left" or "q0-right"`,
	} {
		if _, err := sample(t.Context(), program(t, command, time.Minute)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", command, err)
		}
	}
}

func TestTimeOutAndCancellation(t *testing.T) {
	if _, err := sample(t.Context(), program(t, "sleep 600; true", 20*time.Millisecond)); err == nil || !strings.Contains(err.Error(), "no reply within 20ms") {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, cancel)
	if _, err := sample(ctx, program(t, "sleep 600; true", time.Hour)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheProgramStartsAgainAfterACrash(t *testing.T) {
	t.Chdir(t.TempDir())
	p := program(t, "mkdir crashed 2>/dev/null && exit 1; "+replying(`{"counts": {"000": 10}}`), time.Minute)
	_, crash := sample(t.Context(), p)
	if got, err := sample(t.Context(), p); crash == nil || err != nil || got != "[{000 10}]" {
		t.Errorf("got %v, and then %s, %v", crash, got, err)
	}
}

func TestLogLinesAreSkipped(t *testing.T) {
	const reply = `{"id": '$i', "counts": {"010": 10}}`
	for _, answer := range []string{
		`echo Connecting; echo '` + reply + `'; echo done`,
		`echo '{"level": "warn", "error": "retrying"}'; echo '{"status": "queued"}'; echo '` + reply + `'`,
		`printf '{\n  "counts": {\n    "010": 10\n  }\n}\n'`,
		`printf '{\n  "backend": "a",\n'; echo '` + reply + `'`,
		`printf 'waiting...'; echo '` + reply + `'`,
		`echo 'sending ` + reply + `'; echo '` + reply + `'`,
		`echo 'last time {"counts": {"111": 10}}'; echo '` + reply + `'`,
	} {
		p := program(t, "i=0; while read -r line; do i=$((i+1)); "+answer+"; done", time.Minute)
		for range 3 {
			if got, err := sample(t.Context(), p); got != "[{010 10}]" || err != nil {
				t.Errorf("%s: got %s, %v", answer, got, err)
			}
		}
	}
}

// cancelWhen returns a context that ends once a file exists.
func cancelWhen(t *testing.T, path string) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for _, err := os.Stat(path); err != nil && ctx.Err() == nil; _, err = os.Stat(path) {
			time.Sleep(time.Millisecond)
		}
	}()
	return ctx
}

func TestAReplyToSIGTERMIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	script := `finish() { echo '{"counts": {"001": 10}}'; sleep 0.1; touch disconnected; exit; }
trap finish TERM; read -r line; touch asked; while :; do sleep 0.05; done`
	if err := os.WriteFile("device.sh", []byte(script), 0o666); err != nil {
		t.Fatal(err)
	}
	// The outer shell dies of the signal at once, and the program must outlive it.
	p := sampler.New("sh device.sh; true", sampler.Options{})
	if got, err := sample(cancelWhen(t, "asked"), p); got != "[{001 10}]" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	p.Close()
	if _, err := os.Stat("disconnected"); err != nil {
		t.Error("Close did not wait for the program")
	}
}

func TestKillCutsTheGraceShort(t *testing.T) {
	t.Chdir(t.TempDir())
	p := sampler.New("trap '' TERM; read -r line; touch asked; sleep 600", sampler.Options{Grace: time.Hour})
	context.AfterFunc(cancelWhen(t, "asked"), p.Kill)
	if _, err := sample(t.Context(), p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSurplusShotsAreRefusedWithTheirReply(t *testing.T) {
	const reply = `{"counts": {"100": 11}}`
	_, err := sample(t.Context(), program(t, replying(reply), time.Minute))
	if refused, ok := errors.AsType[*sampler.ReplyError](err); !ok || strings.TrimSpace(string(refused.Reply)) != reply {
		t.Errorf("got %v", err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
