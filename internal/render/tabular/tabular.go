// Package tabular lays out a table with footnotes as plain text, Markdown or
// LaTeX. Whatever the cells hold stays text in each.
package tabular

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// Table is a grid of text.
type Table struct {
	Title   string
	Columns []Column
	Rows    []Row
	// Remarks are about the whole table, and Footnotes about the cells that bear
	// their marks.
	Remarks   []string
	Footnotes []Footnote
}

// Column is a heading and how to align what is under it.
type Column struct {
	Heading string
	Numeric bool
	Display string // as in a [Cell]
}

// Row has a cell for each column.
type Row struct {
	Cells []Cell
	// Ruled sets the row off from the one before.
	Ruled bool
	// Heading marks a row that gives the columns new headings.
	Heading bool
}

// Cell is a text and the marks of its footnotes.
type Cell struct {
	Text  string
	Marks []string
	// Class names a style, for formats that have them.
	Class string
	// Sign, unless it is "", goes before the text, which is then bold where a format allows.
	Sign string
	// Display, unless it is "", takes the place of Text in LaTeX.
	Display string
}

// signed returns the rendered text of a cell after its sign.
func (c Cell) signed(text string, escape func(string) string) string {
	if c.Sign == "" {
		return text
	}
	return escape(c.Sign) + " " + text
}

// Footnote is a note under the table.
type Footnote struct{ Mark, Text string }

// Cell returns a cell with the given footnotes, and adds those that are new to
// the table. Empty ones are ignored.
func (t *Table) Cell(text string, footnotes ...string) Cell {
	c := Cell{Text: text}
	for _, note := range footnotes {
		if note == "" {
			continue
		}
		i := slices.IndexFunc(t.Footnotes, func(f Footnote) bool { return f.Text == note })
		if i < 0 {
			i = len(t.Footnotes)
			t.Footnotes = append(t.Footnotes, Footnote{mark(i), note})
		}
		c.Marks = append(c.Marks, t.Footnotes[i].Mark)
	}
	return c
}

// Add appends a row of cells without footnotes.
func (t *Table) Add(ruled bool, texts ...string) {
	row := Row{Ruled: ruled}
	for _, text := range texts {
		row.Cells = append(row.Cells, Cell{Text: text})
	}
	t.Rows = append(t.Rows, row)
}

// mark counts a, b, …, z, aa, ab, …, as digits would read as exponents.
func mark(i int) string {
	letter := string(rune('a' + i%26))
	if i < 26 {
		return letter
	}
	return mark(i/26-1) + letter
}

// Plain returns s on one line, with nothing that a terminal would obey: white
// space becomes a space, and other control characters U+FFFD.
func Plain(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control):
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// width is that of a text in a terminal. It does not depend on the locale.
var width = (&runewidth.Condition{StrictEmojiNeutral: true}).StringWidth

// grid returns the headings and the rows as text, padded so that columns align.
func (t *Table) grid(render func(Cell) string) [][]string {
	grid := make([][]string, 1+len(t.Rows))
	for j, column := range t.Columns {
		texts := []string{render(Cell{Text: column.Heading, Display: column.Display})}
		for _, row := range t.Rows {
			texts = append(texts, render(row.Cells[j]))
		}
		widest := 0
		for _, text := range texts {
			widest = max(widest, width(text))
		}
		for i, text := range texts {
			if padding := strings.Repeat(" ", widest-width(text)); column.Numeric {
				grid[i] = append(grid[i], padding+text)
			} else {
				grid[i] = append(grid[i], text+padding)
			}
		}
	}
	return grid
}

// WriteText writes the table for a terminal.
func (t *Table) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n", Plain(t.Title))
	grid := t.grid(func(c Cell) string {
		text := c.signed(Plain(c.Text), Plain)
		if len(c.Marks) > 0 {
			text += " [" + strings.Join(c.Marks, ",") + "]"
		}
		return text
	})
	for i, cells := range grid {
		line := strings.Join(cells, "  ")
		again := i > 0 && t.Rows[i-1].Heading
		if again {
			b.WriteByte('\n')
		}
		fmt.Fprintln(&b, strings.TrimRight(line, " "))
		if i == 0 || again {
			fmt.Fprintln(&b, strings.Repeat("-", width(line)))
		}
	}
	if len(t.Remarks)+len(t.Footnotes) > 0 {
		b.WriteByte('\n')
	}
	for _, remark := range t.Remarks {
		fmt.Fprintln(&b, Plain(remark))
	}
	for _, f := range t.Footnotes {
		fmt.Fprintf(&b, "[%s] %s\n", f.Mark, Plain(f.Text))
	}
	_, err := io.WriteString(w, b.String())
	return err
}
