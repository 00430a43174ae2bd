package report

import (
	"bytes"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

//go:embed pages.tmpl
var templateFiles embed.FS

var pages = template.Must(template.New("").Funcs(template.FuncMap{"plain": tabular.Plain, "rich": rich}).ParseFS(templateFiles, "pages.tmpl"))

// rich escapes a text for a page, and raises the exponents of the paper's symbols. Where
// there is little room, a cell can break between our value and the paper's.
func rich(text string) template.HTML {
	text = tabular.Symbol.ReplaceAllString(template.HTMLEscapeString(tabular.Plain(text)), "L<sup>$1</sup>")
	return template.HTML(strings.ReplaceAll(text, " / ", ` /<span class="wrapped"> </span>`))
}

// document is what the Markdown, the LaTeX and the page show. A table with
// nothing to say is nil.
type document struct {
	experiments.Manifest
	Heading  string
	Warnings []string
	Verdicts []verdictCount
	Pictures []picture
	Indexed  bool // the folder above has an index of runs

	Main                              *tabular.Table
	Layouts, Wide                     []*tabular.Table
	Differences                       *tabular.Table
	Failures, SchemeWarnings, Remarks *tabular.Table
}

// picture is a figure as SVG.
type picture struct {
	Name, Title string
	Notes       string // that the figure itself leaves out
	svg         []byte
}

// Source is the picture as an address. In an img, an SVG can run and fetch nothing.
func (p picture) Source() template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(p.svg))
}

// verdictCount is the number of rows with a verdict. Class names its style.
type verdictCount struct {
	Text, Class string
	Count       int
}

// countVerdicts counts each verdict. Of the reproduced values, inferred rest on an
// inferred setting and are counted apart.
func countVerdicts(all []Verdict, inferred int) []verdictCount {
	count := func(v Verdict) verdictCount {
		return verdictCount{string(v), v.class(), len(filter(all, func(w Verdict) bool { return w == v }))}
	}
	direct := count(Reproduced)
	direct.Count -= inferred
	return filter([]verdictCount{
		direct, {"reproduced with an inferred setting", direct.Class, inferred},
		count(Differs), count(Inconclusive), count(NotComparable),
	}, func(c verdictCount) bool { return c.Count > 0 })
}

const whatIntervalsMean = "± gives the 95% confidence interval, by Student's t."

const whatMatchingColumnsMean = "Pairs found is the mean share of the hidden pairs that a scheme finds, over nMC replicates. " + whatIntervalsMean +
	" Reciprocal rank is the mean of 1/position of the true counterpart, and seconds is the mean time of one replicate."

const whatColumnsMean = "MAP is the mean average precision over nMC replicates. " + whatIntervalsMean +
	" The column chance is the expected MAP of a list in random order, and seconds is the mean time of one replicate."

func (r *Report) newDocument(differences *tabular.Table, pictures []picture) *document {
	d := &document{
		Manifest: r.results.Manifest, Heading: r.marked(r.title()), Pictures: pictures,
		Layouts: r.layoutTables(), Main: r.mainTable(), Wide: r.wideTables(), Differences: differences,
	}
	if t := r.standings(); t != nil {
		t.Title = r.marked("The schemes compared, by scenario")
		d.Layouts = append(d.Layouts, t)
	}
	d.Failures, d.SchemeWarnings, d.Remarks = r.messageTables()
	d.Warnings = filter(r.Warnings, func(w string) bool { return !slices.Contains(r.fromSchemes, w) })
	if d.SchemeWarnings != nil {
		d.Warnings = append(d.Warnings, "some lists came with a warning from their scheme; a table further down has the warnings")
	}
	var all []Verdict
	for _, l := range r.Lines {
		all = append(all, l.Verdict)
	}
	inferred := filter(r.Lines, func(l Line) bool { return l.Verdict == Reproduced && l.Row.Paper.Inferred != "" })
	d.Verdicts = countVerdicts(all, len(inferred))
	if r.matches {
		d.Main.Remarks = append(d.Main.Remarks, whatMatchingColumnsMean)
	} else {
		d.Main.Remarks = append(d.Main.Remarks, whatColumnsMean)
	}
	if r.anyLine(isJudged) {
		d.Main.Remarks = append(d.Main.Remarks, whatReproducedMeans)
	}
	if r.anyLine(func(l Line) bool { return l.Row.Paper != nil && l.Row.Paper.SE > 0 }) {
		d.Main.Remarks = append(d.Main.Remarks, "Beside a published value, ± gives 2 standard errors.")
	}
	if paperSeconds.applies(r.Lines) {
		d.Main.Remarks = append(d.Main.Remarks, "The paper's times come from another machine and another implementation.")
	}
	return d
}

// PlotsFirst says that the main table would push the plots out of sight.
func (d *document) PlotsFirst() bool { return len(d.Main.Rows) > 12 || d.Layouts != nil }

// Hardware describes each machine of the run.
func (d *document) Hardware() (machines []string) {
	for _, m := range d.Machines {
		machines = append(machines, fmt.Sprintf("%s, %s kernels, %s", m.CPU, m.Kernels, words.Count(m.Workers, "worker")))
	}
	return machines
}

func (d *document) writeHTML(w io.Writer) error { return pages.ExecuteTemplate(w, "report", d) }

func (d *document) writeMarkdown(w io.Writer) error {
	var b bytes.Buffer
	fmt.Fprintf(&b, "# %s\n\n", tabular.Markdown(d.Heading))
	if d.Note != "" {
		fmt.Fprintf(&b, "%s\n\n", tabular.Paragraph(d.Note))
	}
	for _, t := range slices.Concat(d.Layouts, []*tabular.Table{d.Main}, d.Wide, []*tabular.Table{d.Differences, d.Failures, d.SchemeWarnings}) {
		if t == nil {
			continue
		}
		if t != d.Main {
			fmt.Fprintf(&b, "\n## %s\n\n", tabular.Markdown(t.Title))
		} else if d.Layouts != nil {
			b.WriteString("\n## All rows\n\n")
		}
		if err := t.WriteMarkdown(&b); err != nil {
			return err
		}
	}
	if len(d.Pictures) > 0 {
		b.WriteString("\n## Plots\n")
	}
	for _, p := range d.Pictures {
		fmt.Fprintf(&b, "\n![%s](%s.png)\n", tabular.Markdown(p.Title), p.Name)
		if p.Notes != "" {
			fmt.Fprintf(&b, "\n%s\n", tabular.Paragraph(p.Notes))
		}
	}
	fmt.Fprintf(&b, "\nMade by runexp %s with seed %d.", tabular.Markdown(d.Product), d.Seed)
	for _, machine := range d.Hardware() {
		fmt.Fprintf(&b, " Timed on %s.", tabular.Markdown(machine))
	}
	b.WriteByte('\n')
	_, err := b.WriteTo(w)
	return err
}

func (d *document) writeLaTeX(w io.Writer) error {
	fmt.Fprintf(w, "%% \\input this file in a document that has \\usepackage{%s}.\n", tabular.LaTeXPackages)
	main := *d.Main
	if d.Note != "" {
		main.Remarks = append([]string{d.Note}, main.Remarks...)
	}
	label := "tab:" + fileName(d.Name)
	var errs []error
	for i, t := range d.Layouts {
		errs = append(errs, folded(t).WriteLaTeX(w, fmt.Sprint(label, "-", i+1), d.LaTeX))
	}
	errs = append(errs, main.WriteLaTeX(w, label, d.LaTeX))
	for i, t := range d.Wide {
		errs = append(errs, t.WriteLaTeX(w, fmt.Sprint(label, "-wide-", i+1), d.LaTeX))
	}
	if d.Differences != nil {
		errs = append(errs, d.Differences.WriteLaTeX(w, label+"-differences", d.LaTeX))
	}
	return errors.Join(errs...)
}
