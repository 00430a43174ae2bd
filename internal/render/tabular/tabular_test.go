package tabular

import (
	"errors"
	"strings"
	"testing"
)

func TestEscapes(t *testing.T) {
	for _, test := range []struct {
		escape   func(string) string
		in, want string
	}{
		{Plain, "a\tb\r\n\x1b\u009b\u202e", "a b  ���"},
		{Markdown, "seeds_total _a_ <b> [c](d) `e` | $f$", "seeds_total \\_a\\_ \\<b\\> \\[c\\](d) \\`e\\` \\| \\$f\\$"},
		{Paragraph, "    1. a", `1\. a`},
		{Paragraph, "- a", `\- a`},
		{latex, `a_1 5% \b {c} [d] --`, `a\_1 5\% \textbackslash{}b \{c\} {[}d{]} -{}-`},
		{latex, "Erdős Re\u0301nyi α ω ± 日", `Erd\H{o}s R\'{e}nyi $\alpha$ $\omega$ $\pm$ {[}U+65E5{]}`},
	} {
		if got := test.escape(test.in); got != test.want {
			t.Errorf("%q gives %q, want %q", test.in, got, test.want)
		}
	}
}

func TestMarkdownAlignsWideCharactersAndSharesFootnotes(t *testing.T) {
	table := &Table{Columns: []Column{{Heading: "name"}, {Heading: "n", Numeric: true}}}
	table.Add(false, "日本", "1")
	table.Rows = append(table.Rows, Row{Cells: []Cell{table.Cell("x", "One.", ""), table.Cell("2", "Two.", "One.")}})
	var b strings.Builder
	if err := table.WriteMarkdown(&b); err != nil {
		t.Fatal(err)
	}
	want := `| name           |                n |
|----------------|-----------------:|
| 日本           |                1 |
| x <sup>a</sup> | 2 <sup>b,a</sup> |

<sup>a</sup> One.

<sup>b</sup> Two.
`
	if b.String() != want {
		t.Errorf("got\n%swant\n%s", &b, want)
	}
}

func TestLongLaTeXTablesAreSplit(t *testing.T) {
	table := &Table{Columns: []Column{{Heading: "name"}}, Remarks: []string{"remark"}}
	for range 80 {
		table.Add(false, "row")
	}
	var b strings.Builder
	if err := table.WriteLaTeX(&b, "tab:t", nil); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]int{`\begin{table}`: 3, "name": 3, "row": 80, "remark": 1} {
		if got := strings.Count(b.String(), text); got != want {
			t.Errorf("%q comes %d times, want %d", text, got, want)
		}
	}
}

func TestARowOfHeadingsStandsOut(t *testing.T) {
	table := Table{Title: "T", Columns: []Column{{}, {Heading: "a"}}}
	table.Add(false, "x", "1")
	table.Add(true, "", "b")
	table.Rows[1].Heading = true
	var text, markdown strings.Builder
	if err := errors.Join(table.WriteText(&text), table.WriteMarkdown(&markdown)); err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(text.String(), "x  1\n\n   b\n----\n") || !strings.HasSuffix(markdown.String(), "|   | **b** |\n") {
		t.Errorf("got\n%s\n%s", &text, &markdown)
	}
}
