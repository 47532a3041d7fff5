package tweak_test

import (
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

func unjudged(t *testing.T) *uitest.Explorer {
	options := small()
	options.NoVerdicts = true
	return uitest.Start(t, options)
}

func TestAChangeToAFinishedRunOffersTheRestart(t *testing.T) {
	e := unjudged(t).Press("space", "p", "/").Type("kt ").Press("enter", "right")
	e.Shows("The run has finished", "r restart with it").Press("r")
	if kT := e.Run.Branch().At(1).Params.KT; kT != 22 {
		t.Errorf("the new run began with kT %v", kT)
	}
}

func TestAValueWaitsForItsRestart(t *testing.T) {
	e := unjudged(t).Press("n").Set("start_t", "0.5").Shows("start_t cannot change during a run", "circuit 1/10")
	e.Set("kt", "5").Press("n")
	if p := e.Run.Record().Params; p.StartT != 0.3 || p.KT != 5 {
		t.Errorf("the run went on with start_t %v and kT %v", p.StartT, p.KT)
	}
	if p := e.Press("r", "n").Run.Record().Params; p.StartT != 0.5 || p.KT != 5 {
		t.Errorf("the new run has start_t %v and kT %v", p.StartT, p.KT)
	}
	e.Set("start_t", "0.6").Set("start_t", "0.5").Lacks("cannot change")
	if p := e.Press("r").Set("start_t", "0.9").Run.Params(); p.StartT != 0.9 {
		t.Errorf("a run with no circuit waits with start_t %v", p.StartT)
	}
}

func TestAnIgnoredChangeOffersWhatItNeeds(t *testing.T) {
	e := unjudged(t).Press("n", "p", "/").Type("kick_max ").Press("enter", "right")
	e.Shows("The quantum mode ignores kick_max. Restart in the classical mode").Press("y")
	if p := e.Run.Params(); p.Mode != search.Classical || p.KickMax != 9 || e.Run.Branch().Len() != 0 {
		t.Errorf("the %s mode has kick_max %d after %d circuits", p.Mode, p.KickMax, e.Run.Branch().Len())
	}
	e = unjudged(t).Press("p", "/").Type("kt_end ").Press("enter", "s").Shows("would be flat")
	if !e.Press("right").Shows("only while anneal_kt is true").Press("y").Run.Params().AnnealKT {
		t.Error("anneal_kt is still off")
	}
}
