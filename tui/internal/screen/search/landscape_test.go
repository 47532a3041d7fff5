package search_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/tui/internal/uitest"
)

func TestTheLandscapeDrawsTheUsersEnergyAndWindow(t *testing.T) {
	options := uitest.Options()
	options.Setup.Params.RuleEnergy = "n_unique > 80 ? log(-1) : n_seed - 500"
	options.Setup.Params.RuleQualify = "n_seed >= 50 && n_unique <= 30"
	e := uitest.Start(t, options).Press("z").Shows("yours", "n_seed 40", "E −460.00", "does not qualify")
	e.Press("shift+right", "shift+down").Shows("n_seed 50", "n_unique 30", "E −450.00", "qualifies")

	// The plot has 114 columns from the sixth, and about 29 rows from the fourth.
	lines := strings.Split(e.Press("shift+left").Screen(), "\n")
	row := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "┌") })
	if column := slices.Index([]rune(lines[row]), '┌'); row < 21 || row > 24 || column < 60 || column > 64 {
		t.Errorf("the window's corner is at column %d of row %d:\n%s", column, row, e.Screen())
	}
	if failing, lowest := []rune(lines[5])[6], []rune(lines[15])[6]; failing != ' ' || lowest == ' ' {
		t.Errorf("where the rule fails the colour is %q, and where it is lowest %q", failing, lowest)
	}
}
