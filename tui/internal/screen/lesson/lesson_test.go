package lesson_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/progress"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var pages = course.Read().Pages

func start(t *testing.T, options launch.Options) *uitest.Explorer {
	options.Screen = "lesson"
	return uitest.Start(t, options).Resize(80, 24).Settle()
}

// open turns to a page through the contents.
func open(e *uitest.Explorer, id string) *uitest.Explorer {
	p := pages[slices.IndexFunc(pages, func(p *course.Page) bool { return p.ID == id })]
	return e.Press("l").Type(p.Title).Press("enter").Shows(p.Heading())
}

// wordsRows is the height of the pane of words, inside its border.
func wordsRows(e *uitest.Explorer) int {
	return slices.IndexFunc(strings.Split(e.Screen(), "\n"), func(line string) bool {
		return strings.HasPrefix(line, "╰")
	}) - 3
}

// answer gives one on the open page: a choice by its number, or else a text.
func answer(e *uitest.Explorer, p *course.Page, text string) *uitest.Explorer {
	if choice, _ := strconv.Atoi(text); p.Choices != nil {
		return e.Press(slices.Repeat([]string{"down"}, choice-1)...).Press("enter")
	}
	return e.Press("enter", "ctrl+u").Type(text).Press("enter")
}

// rightAnswers are those of student 4711, worked out from the screen.
var rightAnswers = map[string]string{
	"energy": "-5", "cancel": "25", "stronger": "6.4", "lucky": "2", "trial": "59", "fault": "3", "break": "15",
	"where": "3", "hit": "4", "rule": "uses",
}

func student(number string) launch.Options {
	options := uitest.Options()
	options.Progress.Student = number
	return options
}

func TestAStudentGoesThroughEveryPage(t *testing.T) {
	e := start(t, student("4711"))
	for i, p := range pages {
		e.Shows(p.Heading(), fmt.Sprintf("page %d/%d", i+1, len(pages))).Lacks("Working", "✗ template")
		before, rows := e.Screen(), wordsRows(e)
		switch {
		case p.Asks():
			if answer(e, p, rightAnswers[p.ID]); !regexp.MustCompile(`✓ (Right|It wins)`).MatchString(e.Screen()) {
				t.Errorf("%s is not right:\n%s", rightAnswers[p.ID], e.Screen())
			}
		case e.Press("down").Screen() == before && e.Press("up").Screen() == before:
			t.Errorf("the knob changes nothing:\n%s", before)
		case wordsRows(e) != rows:
			t.Errorf("the pictures move when the knob turns:\n%s\n%s", before, e.Screen())
		}
		if rows = max(rows, wordsRows(e)); rows > 7 {
			t.Errorf("at 80×24 the words take %d rows:\n%s", rows, e.Screen())
		}
		for _, size := range [][2]int{{160, 48}, {9, 7}, {80, 24}} {
			e.Fits(size[0], size[1])
		}
		e.Press("d", "space")
	}
	e.Press("right", "enter").Shows("Still no quantum advantage", "the end", "10 of 10 right")
}

func TestAStudentGetsEverythingWrong(t *testing.T) {
	e := start(t, student("4711"))
	for _, p := range pages {
		if !p.Asks() || p.Rule != "" {
			continue
		}
		wrong := map[bool]string{true: "1", false: "999"}[p.Choices != nil]
		if answer(open(e, p.ID), p, wrong).Shows("✗ No", "0 of 10 right"); wordsRows(e) > 7 {
			t.Errorf("at 80×24 the words take %d rows:\n%s", wordsRows(e), e.Screen())
		}
	}
}

func TestTheShortRouteSkipsPagesButNotTheController(t *testing.T) {
	e := start(t, uitest.Options()).Press("down").Shows("the short route")
	e.Press("right", "right", "right").Shows("A qubit is two arrows", "short route")
	e.Press("left", "left", "left", "left").Shows("page 1/", "● the short route")
	e.Press(slices.Repeat([]string{"right"}, 11)...).Shows("The controller, stage by stage")
	open(e, "aims").Press("up", "right", "right", "right", "right").Shows("Why it is hard").Lacks("short route")
}

func TestOnlyTheFirstAnswerCounts(t *testing.T) {
	page := func(id string) *course.Page { return pages[course.Read().Index(id)] }
	e := open(start(t, student("4711")), "where")
	e.Press("enter").Shows("✗ No. Answer: only the last mixer").Press("d", "down", "down").Shows("✗ No.")
	e.Press("left", "right").Shows("✗ No.").Press("enter").Shows("It cannot know")

	open(e, "cancel").Press("up", "up", "down").Shows("Goal: ").Lacks("chance of 0", "180°")
	answer(e, page("cancel"), "a lot").Shows("not an answer").Press("esc").Shows("Goal: ")
	answer(e, page("cancel"), "90").Shows("✗ Not 90.", "25° = 180°").Press("enter").Shows("A coupling flips")
	open(e, "energy").Press("enter").Shows("only the first counts", "Goal: ", "fox–hen", "cat–mouse").Press("esc")
	answer(e, page("energy"), "−5").Shows("✓ Right", "student 4711", "1 of 10 right")
	e.Resize(160, 48).Shows("✓ Add up an energy", "✗ Cancel an outcome", "! Predict a pair flip")

	// A rule may be tried again, and a worse try does not undo a win.
	answer(open(e, "rule"), page("rule"), "log(uses)").Shows("Your rule failed", "Not yet")
	answer(e, page("rule"), "uses").Shows("✓ It wins", "2 of 10 right")
	answer(e, page("rule"), "place").Shows("Not yet", "2 of 10 right")
}

func TestThePageAndTheMarksSurviveQuitting(t *testing.T) {
	folder := t.TempDir()
	again := func(number *string) *uitest.Explorer {
		options := uitest.Options()
		options.Progress = progress.Open(folder, number)
		return start(t, options)
	}
	e := open(again(new("4711")).Press("down"), "energy")
	answer(e, pages[3], "-5")
	answer(open(e, "cancel"), pages[8], "1").Send("right").Close()

	e = again(nil).Shows("A coupling flips a pair", "short route")
	open(e, "cancel").Shows("✗ Not 1.", "student 4711", "1 of 10 right").Close()
	open(again(new("12")).Shows("page 1/"), "cancel").Shows("Goal: ", "0 of 10 right")
}

func TestWorkThatCannotBeSavedSaysSo(t *testing.T) {
	folder := t.TempDir()
	options := uitest.Options()
	options.Progress = progress.Open(folder, nil)
	if err := os.Mkdir(filepath.Join(folder, "lesson.json"), 0o777); err != nil {
		t.Fatal(err)
	}
	start(t, options).Shows("Not saved: ").Press("right").Shows("Cut a graph in two")
}

func TestTheStepViewOpensWhereTheLessonIs(t *testing.T) {
	e := open(start(t, uitest.Options()), "judge").Press("down").Shows("Qualify  f_qip = ")
	e.Press("I").Shows(fmt.Sprintf("circuit %d, stage 13/16", e.Run.Cursor()), "The window")
	e.Press("esc").Shows("The controller, stage by stage", "Qualify").Lacks("space run")
}

func TestASmallProblemOpensTheLesson(t *testing.T) {
	options := uitest.Options()
	options.Setup.Source.Path = "example:magnets"
	e := start(t, options).Shows("Your problem opens the lesson")
	e.Press("right").Shows("fox=0").Press("right").Shows("north–east", "E = −2.50")
	options.Setup.Source = config.Source{Path: "example:masts", File: problemfile.Options{As: ising.MaxCut}}
	start(t, options).Press("right", "up").Shows("Split the vertices of masts.txt", "| hill cuts 2")
}

func TestTheExplorerAndTheLessonShareTheCircuit(t *testing.T) {
	e := open(start(t, uitest.Options()), "shots")
	typical := e.Run.Cursor()
	counts := func() string { return fmt.Sprint(e.Run.Record().Outcome.NSeed, " shots gave the seed") }
	e.Shows(fmt.Sprint("SK n=10, circuit ", typical), counts()).Lacks("not the typical")
	e.Press("n").Shows(fmt.Sprint("SK n=10, circuit ", typical+1), counts(), "not the typical circuit")
	e.Press("d").Shows(fmt.Sprint("SK n=10, circuit ", typical), fmt.Sprintf("circuit %d/200", typical))

	// A run that goes on elsewhere leaves the lesson on its circuit, and is left alone by it.
	e.Press("1", "space", "2").Shows(fmt.Sprint("SK n=10, circuit ", typical), "circuit 200/200")
}

func TestAProblemThatDoesNotSuitIsReplacedAndLeftAlone(t *testing.T) {
	options := uitest.Options()
	options.Setup.Source.N = 18
	e := start(t, options).Shows("On its own SK n=10: yours needs 8–16 bits and the paper's circuit")
	open(e, "shots").Shows("SK n=10, circuit", "circuit 0/360")
}

func TestAUsersProblemShowsItsObjective(t *testing.T) {
	objective := ising.Objective{Sense: ising.Maximize, Vartype: ising.Binary, Constant: 1000,
		Linear: make([]float64, 16)}
	for i := range 15 {
		objective.Quadratic = append(objective.Quadratic, ising.Pair{I: i, J: i + 1, Weight: float64(i%5 - 2*i%3*3)})
	}
	problem, err := ising.NewProblem(ising.Definition{Name: "picnic", Objective: objective})
	if err != nil {
		t.Fatal(err)
	}
	options := uitest.Options()
	options.Setup.Problem, options.Setup.Params.Rounds = problem, 1
	e := open(start(t, options), "shots")
	shown := regexp.MustCompile(`× +([01]{16}) +([\d,]+)`).FindStringSubmatch(e.Screen())
	if shown == nil {
		t.Fatal(e.Screen())
	}
	state, _ := ising.ParseBits(shown[1])
	if want := ui.Objective(problem.Value(state)); shown[2] != want {
		t.Errorf("the objective of %s is shown as %s, want %s", state, shown[2], want)
	}
	open(e, "hard").Shows(" in its own units)")
	open(e, "wires").Shows("picnic, circuit").Press(slices.Repeat([]string{"down"}, 15)...).Shows("▸15 |+⟩", "mixer 2")
}

// These pages hold nothing that was sampled, so they are the same on every machine.
func TestGolden(t *testing.T) {
	e := start(t, uitest.Options())
	open(e, "mixer").Press("up", "up", "up", "up").Golden("mixer")
	open(e, "pair").Golden("pair")
	open(e, "near").Press("up").Golden("near")
	open(e, "steered").Golden("steered")
	open(e, "where").Golden("question")
	open(e, "cut").Press("up", "up").Golden("cut")
	e.Press("l").GoldenDialog("contents").Press("esc")
	e.Press("g").GoldenDialog("glossary").Press("enter").GoldenDialog("term")
}
