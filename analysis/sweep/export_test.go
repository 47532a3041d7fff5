package sweep

// CountsOf shows the external tests a run's raw counts.
func CountsOf(r *Run) *runCounts { return &r.counts }
