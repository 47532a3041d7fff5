package tweak

import (
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// DrawScan shows the external tests the scan's dialog at one moment.
func DrawScan(env *ui.Env, curve tune.Curve) string {
	s := &scanner{method: new(method), key: curve.Key, scanned: scanned{Curve: curve}}
	s.method.follow(env)
	return s.View(env).Body
}

var LeftByTheRun = leftByTheRun
