package table

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

// spellings maps a decimal comma, a dash for a minus and Fortran's exponent to Go's.
var spellings = strings.NewReplacer(",", ".", "\u2013", "-", "\u2014", "-", "\u2010", "-", "\u2011", "-", "d", "e", "D",
	"e")

// Number also takes NaN and infinities, for the caller to refuse by name.
func Number(field string) (float64, bool) {
	if strings.ContainsAny(field, "_xX") { // Go's own literals
		return 0, false
	}
	value, err := strconv.ParseFloat(field, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		value, err = strconv.ParseFloat(spellings.Replace(field), 64)
	}
	return value, !errors.Is(err, strconv.ErrSyntax)
}

// IsNumber reports whether [Number] reads a field.
func IsNumber(field string) bool {
	_, ok := Number(field)
	return ok
}

// IsWord reports whether it does not.
func IsWord(field string) bool { return !IsNumber(field) }

// HasWord tells a title from a row of numbers.
func (r Row) HasWord() bool { return slices.ContainsFunc(r.Fields, IsWord) }

// LooksNumeric tells a mistyped number, like 1.2.3, from a word.
func LooksNumeric(field string) bool { return strings.IndexAny(field, "+-.0123456789") == 0 }

// Whole takes 3 as well as the 3.0 and 3.000e+00 of spreadsheets and numpy.
func Whole(field string) (int, bool) {
	if value, err := strconv.Atoi(field); err == nil {
		return value, true
	}
	value, ok := Number(field)
	if !ok || value != math.Trunc(value) || math.Abs(value) > 1<<53 || IsGrouped(field) {
		return 0, false
	}
	return int(value), true
}

// IsIndex reports whether a field is a whole number from 0 up.
func IsIndex(field string) bool {
	value, whole := Whole(field)
	return whole && value >= 0
}

// IsGrouped recognises a number such as 1,234, whose mark may be a decimal or a thousands separator.
func IsGrouped(number string) bool {
	digits := strings.TrimLeft(number, "+-\u2013\u2014\u2010\u2011")
	mark := strings.IndexAny(digits, ".,")
	return 1 <= mark && mark <= 3 && len(digits) == mark+4 && digits[0] != '0' && !strings.ContainsAny(digits, "eEdD")
}

// Wholes returns the fields as numbers, if all are whole numbers.
func Wholes(fields []string) ([]int, bool) {
	values := make([]int, len(fields))
	for i, field := range fields {
		var ok bool
		if values[i], ok = Whole(field); !ok {
			return nil, false
		}
	}
	return values, true
}

// CountsFrom reports whether the fields are the numbers first, first+1 and so on.
func CountsFrom(first int, fields []string) bool {
	for i, field := range fields {
		if value, whole := Whole(field); !whole || value != first+i {
			return false
		}
	}
	return true
}
