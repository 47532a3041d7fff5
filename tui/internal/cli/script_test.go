package cli_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/qips-explorer/qips/tui"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"qips": func() { os.Exit(tui.Main()) }})
}

// TestScripts runs the real program through each script in testdata/script.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("XDG_STATE_HOME", filepath.Join(env.WorkDir, ".state"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"fails": fails, "json": jsonField},
	})
}

// fails STATUS COMMAND... runs a command that must exit with that status.
func fails(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// json PATH VALUE [TOLERANCE] checks a field, such as top/10/coverage, of the
// JSON object on standard output.
func jsonField(ts *testscript.TestScript, negated bool, args []string) {
	var value any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &value))
	for key := range strings.SplitSeq(args[0], "/") {
		object, _ := value.(map[string]any)
		var found bool
		if value, found = object[key]; !found {
			ts.Fatalf("no field %s", args[0])
		}
	}
	matches := fmt.Sprint(value) == args[1]
	if number, ok := value.(float64); ok {
		want, err := strconv.ParseFloat(args[1], 64)
		ts.Check(err)
		tolerance := 0.0
		if len(args) > 2 {
			tolerance, err = strconv.ParseFloat(args[2], 64)
			ts.Check(err)
		}
		matches = math.Abs(number-want) <= tolerance
	}
	if matches == negated {
		ts.Fatalf("%s is %v", args[0], value)
	}
}
