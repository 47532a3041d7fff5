package parallel

import (
	"strings"
	"testing"
)

func TestRunReturnsAPanicAsAnError(t *testing.T) {
	err := Pool{Threads: 3}.Run(t.Context(), 100, func(_, task int) {
		if task == 7 {
			panic("task seven")
		}
	})
	if err == nil || !strings.Contains(err.Error(), "task seven") {
		t.Errorf("got %v", err)
	}
}
