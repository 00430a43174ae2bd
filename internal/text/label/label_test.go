package label

import (
	"strings"
	"testing"
)

func TestAllTruths(t *testing.T) {
	for labels, want := range map[string]bool{"TRUE False": true, "1.0 0 yes": true, "T F": true, "T Y": false, "right wrong": false, "1 2": false, "": false} {
		if got := AllTruths(strings.Fields(labels)); got != want {
			t.Errorf("%q: got %v", labels, got)
		}
	}
}

func TestNegation(t *testing.T) {
	for label, want := range map[string]string{"!a": "a", "Not  a b": "a b", "notable": "", "!": ""} {
		if got, ok := Negation(label); got != want || ok != (want != "") {
			t.Errorf("%q: got %q and %v", label, got, ok)
		}
	}
}
