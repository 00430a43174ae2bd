package tally

import (
	"fmt"
	"slices"
	"testing"
)

func TestMessagesThatDifferOnlyInDetailsAreMerged(t *testing.T) {
	for _, c := range []struct{ messages, want []string }{
		{[]string{"too few", "too few"}, []string{"too few"}},
		{[]string{"too few", "too many", "too few"}, []string{"too few", "too many"}},
		{[]string{"9 tie at 0.5", "100 tie at 0.5", "12 tie at 0.5"}, []string{"9–100 tie at 0.5"}},
		{[]string{"score 2e-05", "score -1.5"}, []string{"score -1.5 to 2e-05"}},
		{[]string{"seeds-0.csv, line 2", "seeds-0.csv, line 7"}, []string{"seeds-0.csv, line 2–7"}},
		{[]string{"x1 is odd", "x2 is odd"}, []string{"x1 is odd", "x2 is odd"}},
		{[]string{`lacks "7", "a \"b"; fix`, `lacks "9" (or "8"?), "7"; fix`}, []string{`lacks "7", "a \"b", "9" (or "8"?); fix`}},
		{[]string{`lacks "a", ...`, `lacks "b"`}, []string{`lacks "a", "b", ...`}},
		{[]string{`"a", "b", "c", "d", "e", "f"`, `"g", "h", "i", "j", "k"`}, []string{`"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", ...`}},
		{[]string{`an open " and 3`, `an open " and 4`}, []string{`an open " and 3–4`}},
	} {
		var tally Tally
		for _, message := range c.messages {
			tally.AddTexts("", message)
		}
		var got []string
		for _, g := range tally.Groups {
			got = append(got, g.Text())
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q gave %q, want %q", c.messages, got, c.want)
		}
	}
}

func TestEachPieceOfWorkCountsOnce(t *testing.T) {
	var tally Tally
	tally.AddTexts("a", "tie of 3", "tie of 4")
	tally.AddTexts("b")
	tally.AddTexts("c", "other", "tie of 5")
	tally.AddTexts("a", "tie of 3")
	var got []string
	for _, g := range tally.Groups {
		got = append(got, fmt.Sprint(g.Text(), ": ", g.Count, g.Sources))
	}
	if want := []string{"tie of 3–5: 3 [a c]", "other: 1 [c]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
