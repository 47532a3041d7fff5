package timeline

import (
	"context"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
)

// An Audit is a trace from a file, with where it leaves the paper.
type Audit struct {
	Name  string
	Trace *audit.Trace
	*audit.Report
}

// TraceOf is that of a recording's last branch.
func TraceOf(r *recording.Recording) *audit.Trace {
	trace := new(audit.Trace)
	for _, record := range r.Records() {
		trace.Add(r.Problem, record)
	}
	return trace
}

// auditOf holds a recording to its own settings. It is nil if there is nothing to check.
func auditOf(r *recording.Recording, path string) *Audit {
	report, err := TraceOf(r).Audit(context.Background(), *r.Start.Params)
	if err != nil {
		return nil
	}
	return &Audit{Name: path, Report: report} // the records say all that the trace does
}

// Audit is that of the file that the run was opened from, or nil.
func (t *Timeline) Audit() *Audit { return t.setup.Audit }

// Differences lists the values of a recorded circuit that do not follow from their equations.
func (t *Timeline) Differences(r *search.Record) []audit.Difference {
	recorded := t.setup.Recording
	if t.Audit() == nil || recorded == nil || r == nil || r.Circuit > len(recorded.Records()) ||
		recorded.Records()[r.Circuit-1] != r {
		return nil
	}
	return t.Audit().At(r.Circuit - 1)
}
