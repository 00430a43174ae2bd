package tabular

import (
	"fmt"
	"io"
	"regexp"
	"strings"
)

var (
	markdownMarkup = regexp.MustCompile("[\\\\`*\\[\\]<>|&~$#]|\\b_+|_+\\b")
	markdownList   = regexp.MustCompile(`^( *\d*)([-+=]|[.)] )`)
)

// Symbol matches the name of a nomination scheme as the paper writes it, such as L^EP. It is
// the only markup there is: formats that can, raise the letters after the caret.
var Symbol = regexp.MustCompile(`\bL\^([A-Z]{1,3})\b`)

// Markdown escapes s so that it reads as one line of plain text.
func Markdown(s string) string {
	s = markdownMarkup.ReplaceAllStringFunc(Plain(s), func(markup string) string {
		return strings.Repeat(`\`+markup[:1], len(markup))
	})
	return Symbol.ReplaceAllString(s, "L<sup>$1</sup>")
}

// Paragraph is like [Markdown] for text that starts a line.
func Paragraph(s string) string {
	return markdownList.ReplaceAllString(strings.TrimSpace(Markdown(s)), `$1\$2`)
}

// WriteMarkdown writes the table and its notes, but not its title, as GitHub
// Flavored Markdown.
func (t *Table) WriteMarkdown(w io.Writer) error {
	var b strings.Builder
	grid := t.grid(func(c Cell) string {
		text := Markdown(c.Text)
		if c.Sign != "" {
			text = "**" + text + "**"
		}
		if len(c.Marks) > 0 {
			text += " <sup>" + strings.Join(c.Marks, ",") + "</sup>"
		}
		return c.signed(text, Markdown)
	})
	for i, cells := range grid {
		if i > 0 && t.Rows[i-1].Heading {
			for j, cell := range cells {
				if text := strings.TrimSpace(cell); text != "" {
					cells[j] = strings.Replace(cell, text, "**"+text+"**", 1)
				}
			}
		}
		fmt.Fprintf(&b, "| %s |\n", strings.Join(cells, " | "))
		if i > 0 {
			continue
		}
		for j, column := range t.Columns {
			end := "-"
			if column.Numeric {
				end = ":"
			}
			b.WriteString("|" + strings.Repeat("-", width(cells[j])+1) + end)
		}
		b.WriteString("|\n")
	}
	for _, remark := range t.Remarks {
		fmt.Fprintf(&b, "\n%s\n", Paragraph(remark))
	}
	for _, f := range t.Footnotes {
		fmt.Fprintf(&b, "\n<sup>%s</sup> %s\n", f.Mark, Markdown(f.Text))
	}
	_, err := io.WriteString(w, b.String())
	return err
}
