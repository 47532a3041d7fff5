package console

import "testing"

func TestOnlyWhatChangedIsWritten(t *testing.T) {
	shown := frame{text: "ab\ncd\nef"}
	for want, next := range map[string]frame{
		"":                               shown,
		"\x1b[2;1Hcx":                    {text: "ab\ncx\nef"},
		"\x1b[?1002h\x1b[?1006h":         {text: shown.text, mouse: true},
		"\x1b[Hab\x1b[2;1Hcd\x1b[3;1Hef": {text: shown.text, epoch: 1},
	} {
		if got := next.over(shown); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
