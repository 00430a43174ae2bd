package rowio

import "testing"

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "-1,5": -1.5, "−2": -2, "1,5E+01": 15, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1,234,567": 1234567, "TRUE": 1,
	} {
		if got, ok := ParseNumber([]byte(text)); !ok || got != want {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}
