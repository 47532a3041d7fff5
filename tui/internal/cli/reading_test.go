package cli

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/tui/internal/config"
)

func TestADoubtfulFileIsReadAsTheUserChooses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "alike.txt")
	if err := os.WriteFile(path, []byte("3 3\n1 2 -3\n1 3 2\n2 3 4\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for answer, opens := range map[string]bool{"1\n": true, "2\n": true, "\n": false, "99\n": false, "": false} {
		settings := config.Defaults()
		settings.Source.Path = path
		_, doubt := settings.Source.Load(nil)
		var question strings.Builder
		cmd := new(cobra.Command)
		cmd.SetContext(t.Context())
		cmd.SetIn(strings.NewReader(answer))
		cmd.SetOut(&question)
		problem, err := askReading(cmd, &settings, doubt)
		if (err == nil) != opens {
			t.Fatalf("the answer %q gives %v", answer, err)
		}
		if opens {
			choice, _ := strconv.Atoi(strings.TrimSpace(answer))
			offered := strings.Split(question.String(), "\n")[choice]
			if !strings.Contains(offered, "--format "+problem.Format) || settings.Source.File.Format != problem.Format {
				t.Errorf("choosing %q read it as %s", offered, problem.Format)
			}
		}
	}
}
