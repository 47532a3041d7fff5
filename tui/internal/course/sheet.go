package course

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

// A Setting is what the reader has made of a page.
type Setting struct {
	Value float64 // of its knob
	Given string  // the answer, once there is one, as [Page.Tidy] leaves it
}

// number is the answer's, or 0.
func (s Setting) number() float64 {
	number, _ := strconv.ParseFloat(s.Given, 64)
	return number
}

// A Sheet is a page worked out for one setting.
type Sheet struct {
	Setting
	Page    *Page
	Lab     *lab.Lab
	Numbers any // what the page's experiment returned
}

// Dial returns the page's knob.
func (p *Page) Dial(l *lab.Lab) Dial {
	if p.experiment.knob == nil {
		return among(0)
	}
	return p.experiment.knob(l)
}

// Slow reports whether the page's experiment runs searches, which may take a second or two.
func (p *Page) Slow() bool { return p.experiment.slow }

// Work runs the page's experiment.
func (p *Page) Work(ctx context.Context, l *lab.Lab, s Setting) (*Sheet, error) {
	numbers, err := p.experiment.run(ctx, l, s)
	if err != nil {
		return nil, err
	}
	return &Sheet{s, p, l, numbers}, nil
}

// Opened is the page worked out with its knob at home, and an answer if there is one.
func (p *Page) Opened(ctx context.Context, l *lab.Lab, given string) (*Sheet, error) {
	dial := p.Dial(l)
	return p.Work(ctx, l, Setting{dial.Stops[dial.Home], given})
}

var plainNumber = strings.NewReplacer("−", "-", ",", ".", "%", "", "°", "", "+ ", "+", "- ", "-")

// Tidy returns a typed answer as it is stored, or says why it cannot be one.
func (p *Page) Tidy(typed string) (string, error) {
	if p.Rule != "" {
		params := search.Defaults()
		if err := params.Set(p.Rule, typed); err != nil {
			return "", err
		}
		if params.Get(p.Rule) == "" {
			return "", errors.New("an empty formula is the paper's rule; type one of your own")
		}
		return params.Get(p.Rule), nil
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(plainNumber.Replace(typed)), 64)
	switch {
	case err != nil || !(math.Abs(number) < 1e9):
		return "", fmt.Errorf("%q is not an answer; type one number, such as 12 or -0.5", typed)
	case p.Choices != nil && (number != math.Floor(number) || number < 1 || int(number) > len(p.Choices)):
		return "", fmt.Errorf("%q is not a choice; give a whole number from 1 to %d", typed, len(p.Choices))
	}
	return strconv.FormatFloat(number, 'f', -1, 64), nil
}

// Expected is the right answer, on a page that asks for a number or a choice.
func (s *Sheet) Expected() lab.Expected {
	if numbers, ok := s.Numbers.(interface{ Expectation() lab.Expected }); ok {
		return numbers.Expectation()
	}
	return lab.Expected{Want: float64(s.Page.Right)}
}

// Right reports whether the answer given is right.
func (s *Sheet) Right() bool {
	if challenge, ok := s.Numbers.(Challenge); ok {
		return challenge.Won()
	}
	return s.Given != "" && s.Expected().MetBy(s.number())
}

// Spelled writes an answer for reading.
func (p *Page) Spelled(given string) string {
	if choice, err := strconv.Atoi(given); err == nil && choice >= 1 && choice <= len(p.Choices) {
		return p.Choices[choice-1]
	}
	return given
}
