package message

import (
	"reflect"
	"strings"
	"testing"
)

func TestMessageIsAValueUntilItIsPrinted(t *testing.T) {
	m := Input.Warnf("%d are absent", 3).About("flu")
	m.Place = Place{File: "s.csv", Line: 2, More: 1}
	var values []Message
	var text strings.Builder
	Tell(Collect(&values), m)
	Tell(&text, m)
	if !reflect.DeepEqual(values, []Message{m}) {
		t.Errorf("a log got %#v", values)
	}
	if want := "warning: flu: s.csv, line 2 and 1 more: 3 are absent\n"; text.String() != want {
		t.Errorf("a writer got %q, want %q", &text, want)
	}
}

func TestRespellLeavesTheUsersTextAlone(t *testing.T) {
	got := Respell("\"a `top` b\" needs `top = 3` and `other`", func(key, value string) (string, bool) { return "--" + key + " " + value, key == "top" })
	if want := "\"a `top` b\" needs --top 3 and `other`"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
