package textfile

import (
	"strconv"
	"testing"
)

func TestLosesDigits(t *testing.T) {
	for typed, want := range map[string]bool{
		"9007199254740992":         false, // 2⁵³
		"9007199254740993":         true,
		"-100000000000000000003":   true,
		"100000000000000000000":    false,
		"0.30000000000000004":      false,
		"1.000000000000000056e-01": false, // numpy's 0.1
		"1000000000000.000000001":  true,
		"-0.000012345678901234567": false,
	} {
		if value, _ := strconv.ParseFloat(typed, 64); LosesDigits(typed, value) != want {
			t.Errorf("%s: want %t", typed, want)
		}
	}
}
