package rowio

import (
	"math"
	"testing"
)

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "-1,5": -1.5, "−2": -2, "1,5E+01": 15, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1,234,567": 1234567, "TRUE": 1,
	} {
		if got, ok := ParseNumber([]byte(text)); !ok || got != want {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

func TestKindOf(t *testing.T) {
	for want, cells := range map[Kind][]string{
		Empty:   {"", "NA", "NULL", `\N`, "?", "<NA>", "(null)", "#DIV/0!"},
		Integer: {"12", "-3", "4321.0", "4321.00", "1e+05", "720575940600000001"},
		Number:  {"0.5", "12.5%", "$1,234.00", "3,50 €"},
		Date:    {"2024-02-29", "31.12.2024", "1/31/2024 3:04 PM", "2024-01-01T10:00:00Z", "2-Sep", "05-MAR-1980", "March 5, 2020"},
		Flag:    {"TRUE", "false"},
		Text:    {"Nancy", "1_2", "10.0.0.1", "2023-02-29", "SEPT2"},
	} {
		for _, cell := range cells {
			if got := KindOf(cell); got != want {
				t.Errorf("%q is %s, want %s", cell, got, want)
			}
		}
	}
}

// The values are from the definition of binary16 in IEEE 754.
func TestHalfFloat(t *testing.T) {
	for bits, want := range map[uint16]float64{0: 0, 1: 0x1p-24, 0x3c00: 1, 0xc000: -2, 0x7bff: 65504, 0xfc00: math.Inf(-1)} {
		if got := halfFloat(bits); got != want {
			t.Errorf("%#x is %v, want %v", bits, got, want)
		}
	}
}
