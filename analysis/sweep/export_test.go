package sweep

import "testing"

// CountsOf shows the external tests a run's raw counts.
func CountsOf(r *Run) *runCounts { return &r.counts }

// PretendCode makes the running program another, until a test ends.
func PretendCode(t *testing.T, version string) {
	actual := codeVersion
	codeVersion = func() string { return version }
	t.Cleanup(func() { codeVersion = actual })
}
