// Package decimal gives a float64 back as the number that its author typed.
package decimal

import (
	"bytes"
	"math"
	"strconv"
)

// A Number is Digits × 10^Exponent.
type Number struct {
	Digits   int64
	Exponent int16
}

// Of returns the shortest number that rounds to a finite x. Up to 2^53, a whole one has the exponent 0.
func Of(x float64) Number {
	if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		return Number{Digits: int64(x)}
	}
	var buffer [32]byte
	mantissa, power, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, 64), []byte("e"))
	exponent, _ := strconv.Atoi(string(power))
	d := Number{Exponent: int16(exponent + 1)}
	for _, digit := range mantissa {
		if digit != '.' {
			d.Digits, d.Exponent = 10*d.Digits+int64(digit-'0'), d.Exponent-1
		}
	}
	if x < 0 {
		d.Digits = -d.Digits
	}
	return d
}

// Computed reports whether the number fills a float64, as 1/3 does, so that its last digit means nothing.
func (d Number) Computed() bool { return d.Exponent != 0 && max(d.Digits, -d.Digits) >= 1e15 }
