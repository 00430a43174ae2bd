package tabular

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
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
		if len(c.Marks) == 0 {
			return Markdown(c.Text)
		}
		return Markdown(c.Text) + " <sup>" + strings.Join(c.Marks, ",") + "</sup>"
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

var (
	latexSymbols = map[rune]string{
		'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`,
		'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`,
		'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': `\texttt{\char34}`, '`': `\textasciigrave{}`,
		'[': `{[}`, ']': `{]}`, '*': `{*}`, // after \\ they would be its arguments
		'✓': `$\surd$`, '≠': `$\ne$`, '·': `$\cdot$`,
		'±': `$\pm$`, '≤': `$\le$`, '≥': `$\ge$`, '×': `$\times$`, '−': `$-$`, '–': `\textendash{}`, '—': `\textemdash{}`,
		'‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`, '…': `\dots{}`,
		'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'œ': `\oe{}`,
		'Γ': `$\Gamma$`, 'Δ': `$\Delta$`, 'Θ': `$\Theta$`, 'Λ': `$\Lambda$`, 'Π': `$\Pi$`, 'Σ': `$\Sigma$`, 'Φ': `$\Phi$`, 'Ω': `$\Omega$`,
	}
	latexSymbol  = regexp.MustCompile(`\bL\\textasciicircum\{\}([A-Z]{1,3})\b`) // a Symbol, once escaped
	latexAccents = map[rune]string{
		'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`,
		'\u0307': `\.`, '\u0308': `\"`, '\u030a': `\r`, '\u030b': `\H`, '\u030c': `\v`, '\u0327': `\c`,
	}
	latexGreek = strings.Fields(`\alpha \beta \gamma \delta \epsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho
		\varsigma \sigma \tau \upsilon \phi \chi \psi \omega`)
)

// latex escapes s into ASCII that pdflatex sets without further packages. A
// character that it has no glyph for is written as its code point.
func latex(s string) string {
	var b strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(Plain(s)) {
		switch parts := []rune(norm.NFD.String(string(r))); {
		case latexSymbols[r] != "":
			b.WriteString(latexSymbols[r])
		case r == '-' && previous == '-':
			b.WriteString("{}-")
		case r <= unicode.MaxASCII:
			b.WriteRune(r)
		case 'α' <= r && r <= 'ω':
			b.WriteString("$" + latexGreek[r-'α'] + "$")
		case len(parts) == 2 && parts[0] <= 'z' && unicode.IsLetter(parts[0]) && latexAccents[parts[1]] != "":
			fmt.Fprintf(&b, "%s{%c}", latexAccents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&b, "{[}%U{]}", r)
		}
		previous = r
	}
	return latexSymbol.ReplaceAllString(b.String(), `$$\mathcal{L}^{$1}$$`)
}

// numbered matches a title to which LaTeX must not add a number of its own.
var numbered = regexp.MustCompile(`^Table \d+\b`)

// LaTeXPackages are those that the output of [Table.WriteLaTeX] needs.
const LaTeXPackages = "booktabs,graphicx"

// WriteLaTeX writes the table as floats of at most a page, shrunk if need be to
// the width of the text. The notes come under the last.
func (t *Table) WriteLaTeX(w io.Writer) error {
	const rowsPerFloat = 36
	grid := t.grid(func(c Cell) string {
		text := latex(c.Text)
		if len(c.Marks) > 0 {
			text += `\textsuperscript{` + strings.Join(c.Marks, ",") + "}"
		}
		return text
	})
	alignment := ""
	for _, column := range t.Columns {
		alignment += map[bool]string{false: "l", true: "r"}[column.Numeric]
	}

	form := `\caption{%s}`
	if numbered.MatchString(t.Title) {
		form = `{%s\par}`
	}

	var b strings.Builder
	for first := 0; first < len(t.Rows); first += rowsPerFloat {
		end, caption := min(first+rowsPerFloat, len(t.Rows)), latex(t.Title)
		if first > 0 {
			b.WriteString("\\clearpage\n") // LaTeX holds back only so many floats
			caption += " (continued)"
		}
		fmt.Fprintf(&b, "\\begin{table}[htbp]\n\\centering\n%s\n\\smallskip\\setlength{\\tabcolsep}{3pt}\n", fmt.Sprintf(form, caption))
		b.WriteString(`\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%` + "\n")
		fmt.Fprintf(&b, "\\begin{tabular}{%s}\n\\toprule\n%s \\\\\n", alignment, strings.Join(grid[0], " & "))
		for i := first; i < end; i++ {
			if i == first || t.Rows[i].Ruled {
				b.WriteString("\\midrule\\relax\n")
			}
			fmt.Fprintf(&b, "%s \\\\\n", strings.Join(grid[i+1], " & "))
		}
		b.WriteString("\\bottomrule\n\\end{tabular}}\n")
		if end == len(t.Rows) && len(t.Remarks)+len(t.Footnotes) > 0 {
			b.WriteString("\\par\\smallskip\\raggedright\\footnotesize\n")
			for _, remark := range t.Remarks {
				fmt.Fprintf(&b, "%s\\par\n", latex(remark))
			}
			for _, f := range t.Footnotes {
				fmt.Fprintf(&b, "\\textsuperscript{%s} %s\\par\n", f.Mark, latex(f.Text))
			}
		}
		b.WriteString("\\end{table}\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}
