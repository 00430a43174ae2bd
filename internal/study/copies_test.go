package study

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
)

// The graph of these tests is a ring of 300 vertices, whose classes are red, green and blue in turn.
const ringOrder = 300

func colour(v int) string { return []string{"red", "green", "blue"}[v%3] }

// rows returns a table with a row for each of the first vertices, but for those whose cells are "-".
func rows(header string, count int, cells func(v int) string) string {
	text := header
	for v := range count {
		if c := cells(v); c != "-" {
			text += "\n" + strings.TrimSuffix(fmt.Sprintf("v%d,%s", v, c), ",")
		}
	}
	return text + "\n"
}

// redOr gives the red vertices one text, and the others another.
func redOr(red, other string) func(int) string {
	return func(v int) string {
		if colour(v) == "red" {
			return red
		}
		return other
	}
}

func writeRing(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	gml := "graph [\n"
	for v := range ringOrder {
		gml += fmt.Sprintf("node [ id %d label \"v%[1]d\" group %q age %d ]\n", v, colour(v), v%7)
	}
	for v := range ringOrder {
		gml += fmt.Sprintf("edge [ source %d target %d ]\n", v, (v+1)%ringOrder)
	}
	files["ring.gml"] = gml + "]\n"
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// verdict says what became of the attribute "group", and requires that a message names the remedy.
func verdict(t *testing.T, log string, err error) string {
	t.Helper()
	outcome := "warned"
	if err != nil {
		outcome, log = "refused", err.Error()
	} else if !strings.Contains(log, "warning: ") {
		return "used"
	}
	if !strings.Contains(log, ` "group"`) || strings.Contains(log, `"age"`) || !strings.Contains(log, "`attribute_columns`") {
		t.Errorf("got the message %q", log)
	}
	return outcome
}

func TestAttributesFromWhichTheSeedsCame(t *testing.T) {
	number := func(v int) string { return fmt.Sprint(v % 3) }
	// predicted is wrong for one vertex in ten.
	predicted := func(v int) string { return colour(v + v%10/9) }
	notRed := func(v int) string { return redOr("-", colour(v))(v) }
	for name, c := range map[string]struct {
		group               func(v int) string // nil for that of the graph file
		seeds, target, want string
	}{
		"the same heading":               {colour, rows("vertex,group", 15, colour), "red", "refused"},
		"the same heading, recoded":      {colour, rows("vertex,Group", 15, number), "0", "refused"},
		"another heading, many seeds":    {colour, rows("vertex,label", 90, colour), "red", "refused"},
		"numbers, many seeds":            {number, rows("vertex,label", 90, number), "0", "refused"},
		"categories from Python":         {func(v int) string { return "[" + number(v) + "]" }, rows("vertex,label", 90, number), "0", "refused"},
		"in the graph file":              {nil, rows("vertex,group", 15, colour), "red", "refused"},
		"in the graph file, few seeds":   {nil, rows("vertex,label", 15, colour), "red", "warned"},
		"another heading, few seeds":     {colour, rows("vertex,label", 9, colour), "red", "warned"},
		"one seed of the target":         {colour, rows("vertex,label", 30, notRed) + "v0,red\n", "red", "warned"},
		"recoded":                        {colour, rows("vertex,label", 90, number), "0", "warned"},
		"recoded to yes and no":          {number, rows("vertex,label", 30, redOr("yes", "no")), "yes", "warned"},
		"known only as not the target":   {colour, rows("vertex,label", 30, redOr("x", "!x")), "x", "warned"},
		"a list":                         {colour, rows("vertex", 30, redOr("", "-")), "", "warned"},
		"a list of those with 0":         {number, rows("vertex", 30, redOr("", "-")), "", "warned"},
		"a short list named as a value":  {colour, rows("vertex", 9, redOr("", "-")), "red", "warned"},
		"one label corrected":            {func(v int) string { return colour(max(v, 1)) }, rows("vertex,group", 90, colour), "red", "warned"},
		"a few seeds that agree":         {predicted, rows("vertex,label", 6, colour), "red", "warned"},
		"a few under the same heading":   {number, rows("vertex,group", 6, number), "0", "warned"},
		"a short list":                   {colour, rows("vertex", 12, redOr("", "-")), "", "used"},
		"two seeds that agree":           {colour, rows("vertex,label", 2, colour), "red", "used"},
		"a few numbers that agree":       {number, rows("vertex,label", 6, number), "0", "used"},
		"a strong predictor":             {predicted, rows("vertex,group", 90, colour), "red", "used"},
		"a trait of most vertices":       {func(v int) string { return fmt.Sprint(v%6 != 1) }, rows("vertex", 240, redOr("", "-")), "", "used"},
		"a copy of another class":        {func(v int) string { return fmt.Sprint(v % 3 / 2) }, rows("vertex,label", 90, colour), "red", "used"},
		"a constant, and one other seed": {func(int) string { return "1" }, rows("vertex,label", 120, redOr("a", "-")) + "v1,b\n", "a", "used"},
	} {
		t.Run(name, func(t *testing.T) {
			files := map[string]string{"seeds.csv": c.seeds}
			q := Query{Graph: Graph{Path: "ring.gml"}, Seeds: "seeds.csv", Evidence: Evidence{Columns: []string{"group", "age"}}}
			if q.Target = c.target; c.group != nil {
				files["a.csv"] = rows("vertex,group,age", ringOrder, func(v int) string { return fmt.Sprint(c.group(v), ",", v%7) })
				q.Evidence = Evidence{Attributes: "a.csv"}
			}
			writeRing(t, files)
			var log strings.Builder
			_, _, err := q.Read(&log)
			if got := verdict(t, log.String(), err); got != c.want {
				t.Errorf("the attribute was %s, want %s: %s%v", got, c.want, &log, err)
			}
		})
	}
}

func TestAttributesFromWhichTheLabelsCame(t *testing.T) {
	for name, c := range map[string]struct {
		labels, want string
		sets         bool
	}{
		"a copy":          {rows("vertex,label", ringOrder, colour), "refused", false},
		"recoded":         {rows("vertex,label", ringOrder, redOr("a", "b")), "warned", false},
		"positives":       {rows("vertex", ringOrder, redOr("", "-")), "warned", false},
		"unrelated":       {rows("vertex,group", ringOrder, func(v int) string { return colour(v / 100) }), "used", false},
		"sets":            {rows("vertex,label", 60, colour), "warned", true},
		"sets, same head": {rows("vertex,group", 60, colour), "refused", true},
		"unrelated sets":  {rows("vertex,label", 60, func(v int) string { return colour(v / 20) }), "used", true},
	} {
		t.Run(name, func(t *testing.T) {
			writeRing(t, map[string]string{"labels.csv": c.labels})
			d := Data{Graph: Graph{Path: "ring.gml"}, Labels: "labels.csv", Evidence: Evidence{Columns: []string{"group", "age"}}}
			var log strings.Builder
			var err error
			if loader := (Loader{Log: &log}); c.sets {
				_, _, err = loader.LoadSets(context.Background(), d, "")
			} else {
				_, err = loader.Load(context.Background(), d, "")
			}
			if got := verdict(t, log.String(), err); got != c.want || strings.Count(log.String(), "warning: ") > 1 {
				t.Errorf("the attribute was %s, want %s: %s%v", got, c.want, &log, err)
			}
		})
	}
}
