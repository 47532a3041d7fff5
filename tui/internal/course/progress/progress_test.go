package progress

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func save(t *testing.T, r Record) {
	t.Helper()
	if err := r.Saver()(); err != nil {
		t.Fatal(err)
	}
}

func TestVersion1IsRead(t *testing.T) {
	r := Open("testdata/version1", nil)
	want := Work{"judge", true, map[string]Answer{"energy": {"-7", true, 0},
		"rule": {"uses < 1 ? place : 1000", true, 3}}}
	if r.Err != nil || r.Student != "4711" || !r.Introduced || !reflect.DeepEqual(r.Work, want) {
		t.Errorf("got %+v", r)
	}
}

func TestTwoExplorersKeepEachOthersWork(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "not", "there")
	first, second, other := Open(folder, new("a")), Open(folder, new("a")), Open(folder, new("b"))
	first.Answers = map[string]Answer{"energy": {Text: "1"}, "rule": {Text: "place", Tries: 1}}
	second.Answers = map[string]Answer{"energy": {"-7", true, 0}, "cancel": {Text: "3"}, "rule": {"uses", true, 1}}
	other.Page, first.Introduced = "cut", true
	for _, r := range []Record{first, second, other, first} {
		save(t, r)
	}
	want := map[string]Answer{"energy": {Text: "1"}, "cancel": {Text: "3"}, "rule": {"uses", true, 1}}
	a, b := Open(folder, nil), Open(folder, new("b"))
	if !maps.Equal(a.Answers, want) || b.Page != "cut" || !b.Introduced {
		t.Errorf("got %+v and %+v", a, b)
	}
}

func TestAFileThatCannotBeReadIsLeftAlone(t *testing.T) {
	for text, want := range map[string]string{
		`{"version": 1, "stud`: "is damaged", "": "is damaged", `{"students": {}}`: "no version",
		`{"version": 2, "students": 5}`: "later release", `{"version": 1, "student": "\u001b[2J"}`: "cannot be",
	} {
		folder := t.TempDir()
		opened, path := Open(folder, nil), filepath.Join(folder, "lesson.json")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		r, saveErr := Open(folder, nil), opened.Saver()()
		if kept, _ := os.ReadFile(path); r.Err == nil || !strings.Contains(r.Err.Error(), want) || r.Path != "" ||
			saveErr == nil || string(kept) != text {
			t.Errorf("%s gives %v, saving gives %v, and leaves %s", text, r.Err, saveErr, kept)
		}
	}
}
