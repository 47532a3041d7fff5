package textfile

import (
	"strconv"
	"strings"
)

// NumberLength measures the decimal number that starts a text, with any sign. It
// stops at the name in "3x" and "3e", but takes all of "3e2".
func NumberLength(text string) int {
	past := func(i int, characters string, most int) int {
		for end := min(len(text), i+most); i < end && strings.IndexByte(characters, text[i]) >= 0; {
			i++
		}
		return i
	}
	const digits = "0123456789"
	start := past(0, "+-", 1)
	end := past(past(past(start, digits, len(text)), ".", 1), digits, len(text))
	if end == start || text[start:end] == "." {
		return 0
	}
	if mark := past(end, "eE", 1); mark > end {
		exponent := past(mark, "+-", 1)
		if after := past(exponent, digits, len(text)); after > exponent {
			return after
		}
	}
	return end
}

// LosesDigits reports whether a number was typed with digits that its float64 does
// not give back, as 100000000000000000003 is. A float that a program printed with
// more digits than it has, such as 1.000000000000000056e-01, loses none.
func LosesDigits(typed string, value float64) bool {
	const alwaysKept, mostPrinted = 15, 17
	if len(typed) <= alwaysKept {
		return false
	}
	digits, whole := significant(typed), !strings.ContainsAny(typed, ".,eEdD")
	if len(digits) <= alwaysKept || !whole && len(digits) <= mostPrinted {
		return false
	}
	printed := func(precision int) string { return significant(strconv.FormatFloat(value, 'e', precision, 64)) }
	return digits != printed(-1) && (whole || digits != printed(len(digits)-1))
}

// significant returns a number's digits, without the zeros at either end.
func significant(number string) string {
	if exponent := strings.IndexAny(number, "eEdD"); exponent >= 0 {
		number = number[:exponent]
	}
	return strings.Trim(strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, number), "0")
}
