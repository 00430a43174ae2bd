package report

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

func TestALayoutPutsOursBesideThePapersAndFeedsTheScorecard(t *testing.T) {
	const config = `
name = "sure"
nmc = 30
scenario = [{name = "s", lambda = [[0.9, 0.1], [0.1, 0.9]], seeds = [5, 5], ambiguous = [30, 30]}]
scheme = [{name = "canonical-sampling", display = "L^CS", along = {dim = [2, 3]}, steps = [9000, 9000]}]
paper = [{scheme = "canonical-sampling", at = {dim = [2, 3]}, map = [1, 0.5], se = 0.005, reason = "Known."}]
table = [{title = "Table 9: T", scored = true, rows = [{heading = "L^CS"}], columns = [{key = "dim"}]}]
`
	plan, err := experiments.Parse(t.Context(), strings.NewReader(config), "sure.toml", experiments.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(t.TempDir(), "sure")
	results, err := plan.Run(t.Context(), dir, experiments.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if err := New(results).Write(dir); err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{
		markdownFile: "| 1.000 / 1.00 ± .01 ✓ | 1.000 / .50 ± .01 ≠",
		latexFile:    `$\mathcal{L}^{CS}$  & 1.000 / 1.00 $\pm$ .01 $\surd$`,
		pageFile:     "1.00 ± .01 ✓",
	} {
		if text, _ := os.ReadFile(filepath.Join(dir, file)); !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q:\n%s", file, want, text)
		}
	}
	if text, _ := os.ReadFile(filepath.Join(dir, latexFile)); !strings.Contains(string(text), `{Table 9: T\par}`) {
		t.Errorf("LaTeX would number a numbered table again:\n%s", text)
	}
	const want = "Of the paper's 2 printed MAP values in sure: 1 reproduced, 1 differing with a reason, 0 not comparable."
	if got := Scorecard(filepath.Dir(dir)); got != want {
		t.Errorf("got %q", got)
	}
}

func TestAWideLayoutIsFolded(t *testing.T) {
	wide := new(tabular.Table)
	for _, heading := range strings.Split(" abcdefgh", "") {
		wide.Columns = append(wide.Columns, tabular.Column{Heading: heading})
	}
	wide.Add(false, strings.Split("x12345678", "")...)
	var got []string
	for _, row := range folded(wide).Rows {
		line := ""
		for _, cell := range row.Cells {
			line += cmp.Or(cell.Text, ".")
		}
		got = append(got, line)
	}
	expect(t, "rows", got, []string{"x1234", " efgh", "x5678"})
}

func TestEveryColumnOfAWideLayoutHasItsErrors(t *testing.T) {
	r := run{Manifest: experiments.Manifest{Layouts: []experiments.Layout{{Rows: []experiments.Strip{{Heading: "a"}}, Columns: []experiments.Strip{{Key: "dim"}}}}}}
	for _, dim := range strings.Split("123456", "") {
		row := r.add("a", 0.5, 0.7)
		row.Point, row.Paper = point("dim", dim), &experiments.PaperValue{MAP: 0.6, SE: 0.01, Context: true}
	}
	const cell = ".600 ± 1.271 / .60 ± .02 ·"
	expect(t, "cells", cellTexts(New(r.results()).layoutTables()[0]), [][]string{
		{"a", cell, cell, cell}, {"embedding dimension", "4", "5", "6"}, {"a", cell, cell, cell},
	})
}

func TestTheScorecardCountsInferredSettingsApart(t *testing.T) {
	layout := experiments.Layout{Scored: true, Rows: []experiments.Strip{{}}, Columns: []experiments.Strip{{Key: "dim"}}}
	r := run{Manifest: experiments.Manifest{Name: "new", Layouts: []experiments.Layout{layout}}}
	for i, paper := range []experiments.PaperValue{{MAP: 0.5}, {MAP: 0.5, Inferred: "speed"}, {MAP: 0.9, Inferred: "speed"}} {
		row := r.add("a", slices.Repeat([]float64{0.49, 0.51}, 20)...)
		row.Point, row.Paper = point("dim", strconv.Itoa(i)), &paper
	}
	parent := t.TempDir()
	dir := write(t, &r, filepath.Join(parent, "new"))
	if text := read(t, dir, markdownFile); strings.Count(text, "rests on an inferred speed") != 2 {
		t.Errorf("the layout and the table of all rows should each have the footnote:\n%s", text)
	}
	if err := WriteIndex(parent); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{pageFile, "../index.html"} {
		for _, want := range []string{">reproduced&nbsp;(1)", ">reproduced with an inferred setting&nbsp;(1)", ">differs&nbsp;(1)"} {
			if !strings.Contains(read(t, dir, name), want) {
				t.Errorf("%s lacks %s", name, want)
			}
		}
	}
	// The files of earlier releases have no column inferred.
	put(t, "run,table,row,column,map,paper_map,verdict,reason\nold,,,,0.5,0.5,reproduced,\n", write(t, &r, filepath.Join(parent, "old")), scorecardFile)
	expect(t, "scorecard", Scorecard(parent), "Of the paper's 4 printed MAP values in new, old: 2 reproduced, 1 more reproduced with an inferred speed, "+
		"0 differing with a reason, 0 not comparable, 1 differing for no known reason.")
}

func TestACellSaysWhichPointOfASweepItShows(t *testing.T) {
	const config = `
nmc = 2
scenario = [{name = "s", lambda = [[0.9, 0.1], [0.1, 0.9]], alpha = [0.5, 1], seeds = [5, 5], ambiguous = [10, 10]}]
scheme = [{name = "pagerank"}]
table = [{title = "T", rows = [{heading = "all"}], columns = [COLUMN]}]
`
	for column, warns := range map[string]bool{`{heading = "MAP"}`: true, `{key = "alpha"}`: false} {
		plan, err := experiments.Parse(t.Context(), strings.NewReader(strings.Replace(config, "COLUMN", column, 1)), "s.toml", experiments.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		results, err := plan.Run(t.Context(), t.TempDir(), experiments.RunOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		if err := New(results).layoutTables()[0].WriteText(&text); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(text.String(), "only the one for s, alpha = 0.5.") != warns {
			t.Errorf("with the column %s, the table is\n%s", column, &text)
		}
	}
}
