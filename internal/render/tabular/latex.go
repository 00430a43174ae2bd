package tabular

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	latexSymbols = map[rune]string{
		'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`,
		'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`,
		'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': `\texttt{\char34}`, '`': `\textasciigrave{}`,
		'[': `{[}`, ']': `{]}`, '*': `{*}`, // after \\ they would be its arguments
		'✓': `$\surd$`, '≠': `$\ne$`, '·': `$\cdot$`, '≈': `$\approx$`, '†': `\dag{}`,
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
// the width of the text. The notes come under the last, and the first has the label if
// LaTeX numbers it. A title, heading or cell that is a key of code gives way to its value, unescaped.
func (t *Table) WriteLaTeX(w io.Writer, label string, code map[string]string) error {
	const rowsPerFloat = 36
	set := func(c Cell) string { return cmp.Or(code[c.Text], code[c.Display], latex(cmp.Or(c.Display, c.Text))) }
	grid := t.grid(func(c Cell) string {
		text := set(c)
		if c.Sign != "" {
			text = `{\bfseries\boldmath ` + text + "}"
		}
		text = c.signed(text, latex)
		if len(c.Marks) > 0 {
			text += `\,\textsuperscript{` + strings.Join(c.Marks, ",") + "}"
		}
		return text
	})
	alignment := ""
	for _, column := range t.Columns {
		alignment += map[bool]string{false: "l", true: "r"}[column.Numeric]
	}

	var b strings.Builder
	for first := 0; first < len(t.Rows); first += rowsPerFloat {
		end := min(first+rowsPerFloat, len(t.Rows))
		caption := set(Cell{Text: t.Title})
		if first > 0 {
			b.WriteString("\\clearpage\n") // LaTeX holds back only so many floats
			caption += " (continued)"
		}
		if numbered.MatchString(t.Title) {
			caption = "{" + caption + `\par}`
		} else if caption = `\caption{` + caption + "}"; first == 0 {
			caption += `\label{` + label + "}"
		}
		fmt.Fprintf(&b, "\\begin{table}[htbp]\n\\centering\n%s\n\\smallskip\\setlength{\\tabcolsep}{3pt}\n", caption)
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
