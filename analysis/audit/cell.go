package audit

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A printedNumber is a value with the digits that it was written with.
type printedNumber struct {
	value             float64
	decimals, figures int // the place after the point of its last digit but 0s, and how many are significant
}

func isBlank(text string) bool {
	return slices.Contains([]string{"", "nan", "na", "n/a", "#n/a", "<na>", "none", "null", "missing", "-",
		"inf", "-inf", "+inf", "infinity", "-infinity"}, strings.ToLower(text))
}

// Spreadsheets write these in their user's language.
var (
	trueWords  = strings.Fields("true t yes y wahr vrai verdadero verdadeiro vero waar sant prawda истина")
	falseWords = strings.Fields("false f no n falsch faux falso onwaar falskt fałsz ложь")
)

var (
	decimalNumber = regexp.MustCompile(`^[-+]?(\d*)\.?(\d*)(?:e([-+]?\d+))?$`)
	numpyScalar   = regexp.MustCompile(`^np\.\w+\((.*)\)$|^np\.(true|false)_$`)
)

// parseCell reads a value of the same type as an example. With points, a comma is no decimal mark.
func parseCell(text string, example any, points bool) (printedNumber, error) {
	text = numpyScalar.ReplaceAllString(strings.ToLower(strings.TrimSpace(text)), "$1$2")
	switch {
	case isBlank(text):
		return printedNumber{value: math.NaN()}, nil
	case example == false && slices.Contains(trueWords, text):
		return printedNumber{value: 1}, nil
	case example == false && slices.Contains(falseWords, text):
		return printedNumber{}, nil
	}
	text, percent := strings.CutSuffix(strings.ReplaceAll(text, " ", ""), "%")
	comma, point := strings.LastIndex(text, ","), strings.LastIndex(text, ".")
	if comma > point && (point >= 0 || !points) {
		text = strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
	} else if comma >= 0 && (point > comma || len(text)-comma == 4) {
		text = strings.ReplaceAll(text, ",", "")
	}
	parts := decimalNumber.FindStringSubmatch(text)
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case example == false && (err != nil || value != 0 && value != 1):
		return printedNumber{}, errors.New("neither true nor false")
	case err != nil || parts == nil:
		return printedNumber{}, errors.New("no number")
	case example == 0 && (value != math.Trunc(value) || value < 0 || value > math.MaxInt32):
		return printedNumber{}, errors.New("no whole number from 0 up")
	}
	exponent, _ := strconv.Atoi(parts[3])
	if percent {
		value, exponent = value/100, exponent-2
	}
	// Zeros at the end show nothing: pandas writes 1120.0 for what it has rounded to four figures.
	digits := strings.TrimRight(parts[1]+parts[2], "0")
	return printedNumber{value, len(digits) - len(parts[1]) - exponent, len(strings.TrimLeft(digits, "0"))}, nil
}

// withRounding says how far each number of a column may be from its true value. Writers drop trailing zeros, so
// a short number is taken to have the decimals of the others, or their figures, whichever is coarser.
func withRounding(column []printedNumber) (cells []cell) {
	var decimals, figures []int
	for _, n := range column {
		if n.value != math.Trunc(n.value) && !math.IsNaN(n.value) {
			decimals, figures = append(decimals, n.decimals), append(figures, n.figures)
		}
	}
	slices.Sort(decimals)
	slices.Sort(figures)
	// Whole numbers have been rounded, unless they are a constant, or chances of 0 and 1.
	varied := slices.ContainsFunc(column, func(n printedNumber) bool {
		return math.Abs(n.value) > 1 && n.value != column[0].value
	})
	for _, n := range column {
		known := either(varied, 0, 3)
		if decimals != nil {
			known = decimals[len(decimals)/2]
		}
		if decimals != nil && n.value != 0 {
			known = max(n.decimals, min(known, n.decimals+figures[len(figures)/2]-n.figures))
		}
		cells = append(cells, cell{n.value, math.Pow10(-known) / 2})
	}
	return cells
}
