package settings

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type example struct {
	Dim    int      `toml:"dim"`
	Alpha  float64  `toml:"alpha"`
	Seeds  []int    `toml:"seeds"`
	Models []string `toml:"models"`
}

func decodeAll(text string) (all []example, err error) {
	table, err := Read(strings.NewReader(text), "test.toml")
	if err != nil {
		return nil, err
	}
	points, _, err := Expand(table, nil, new(example))
	all = make([]example, len(points))
	for i, point := range points {
		if err := Decode(point, &all[i]); err != nil {
			return nil, err
		}
	}
	return all, err
}

func TestSweeps(t *testing.T) {
	for text, want := range map[string][]example{
		"dim = 1e3\nalpha = 1":                       {{Dim: 1000, Alpha: 1}},
		"\ufeffdim = 2\r\nseeds = [1, 2]":            {{Dim: 2, Seeds: []int{1, 2}}},
		"seeds = [[1, 2], [3, 4]]":                   {{Seeds: []int{1, 2}}, {Seeds: []int{3, 4}}},
		`models = [["A"], ["B", "C"]]`:               {{Models: []string{"A"}}, {Models: []string{"B", "C"}}},
		`models = "A, B"`:                            {{Models: []string{"A", "B"}}},
		"alpha = {from = 0.1, to = 0.3, step = 0.1}": {{Alpha: 0.1}, {Alpha: 0.2}, {Alpha: 0.3}},
		"dim = {from = 1, to = 150, factor = 10}":    {{Dim: 1}, {Dim: 10}, {Dim: 100}},
		"dim = {from = 1, to = 2}\nalpha = [3, 4]":   {{Dim: 1, Alpha: 3}, {Dim: 1, Alpha: 4}, {Dim: 2, Alpha: 3}, {Dim: 2, Alpha: 4}},
	} {
		got, err := decodeAll(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%q: error %v, difference:\n%s", text, err, diff)
		}
	}
}

func TestErrorsNameTheKeyOrLine(t *testing.T) {
	for text, want := range map[string]string{
		"dims = 2":                           `did you mean "dim"`,
		"dim = 2.5":                          "dim = 2.5: it must be a whole number",
		`dim = "2"`:                          `dim = "2": it must be`,
		"alpha = nan":                        "alpha = NaN: it must be a finite number",
		"seeds = 3":                          "seeds = 3: it must be a list",
		"dim = []":                           "dim: the list is empty",
		"dim = [2, 2]":                       "dim: the sweep has 2 twice",
		"dim = {from = 3, to = 1}":           "dim: write a rising range",
		"dim = {from = 1, to = 3, step = 0}": "dim: a range needs a step above 0",
		"dim = {from = 1, to = 1e15}":        "dim: the range has more than",
		"dim = {from = 1, to = 200}\nalpha = {from = 1, to = 200}": "alpha: the sweep has more than",
		"dim = 1\nalpha = 0,5":               "test.toml:2:",
		"dim = " + strings.Repeat("[", 1000): "brackets are open",
		strings.Repeat("#\n", maxBytes):      "at most 4 MiB",
	} {
		if _, err := decodeAll(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func TestOnlyRealBracketsNest(t *testing.T) {
	for _, line := range []string{"# in [0, 1)", `k%d = "[0, 1) \" ["`, "k%d = '[['", "k%d = \"\"\"\n[ \"[\"\"\"\"", "k%d = '''\n{ '['''"} {
		var text strings.Builder
		for i := range 2 * maxBrackets {
			fmt.Fprintln(&text, strings.Replace(line, "%d", fmt.Sprint(i), 1))
		}
		if _, err := Read(strings.NewReader(text.String()), "test.toml"); err != nil {
			t.Errorf("%s: %v", line, err)
		}
	}
	if !tooDeep([]byte("k = " + strings.Repeat("[ # ]\n ']', ", 2*maxBrackets))) {
		t.Error("brackets in comments and strings closed real ones")
	}
}

func TestAssignmentsTakeTheTypeOfTheirKey(t *testing.T) {
	type keys struct {
		Text string `toml:"text"`
	}
	for text, want := range map[string]any{
		"dim=3": int64(3), "dim = 2,3": []any{int64(2), int64(3)}, "dim=a b": "a b", "unknown=true": true,
		"text=true": "true", "text=+1": "+1", "text=007": "007", "text=1.50": "1.50", "text=2026-01-01": "2026-01-01",
		`text="a,b"`: "a,b", "text=a=b": "a=b", "text=Smith, J": "Smith, J", "text=[draft": "[draft",
		"text=a,b": []any{"a", "b"}, "text=true,+1": []any{"true", "+1"}, "text=1, 2": []any{int64(1), int64(2)}, `text=["a"]`: []any{"a"},
		"models=A,B": "A,B", "models=true,false": "true,false", "models=+1,-1": "+1,-1", `models=[["A"]]`: []any{[]any{"A"}},
	} {
		a, err := ParseAssignment(text)
		if got := a.Value(true, new(example), new(keys)); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%q: got %#v, %v; want %#v", text, got, err, want)
		}
	}
	for _, text := range []string{"a,b", "1,2", "[1]"} {
		if got := (Assignment{"text", text}).Value(false, new(keys)); got != text {
			t.Errorf("%s became %#v where nothing can be swept", text, got)
		}
	}
}
