package report

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
)

func write(t *testing.T, r *run, dir string) string {
	t.Helper()
	if err := New(r.results()).Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func put(t *testing.T, text string, path ...string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(path...), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func listing(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

func TestWritePartialRun(t *testing.T) {
	var r run
	row := r.add("=1+1", 0.5, 0.7, missing)
	row.Point, row.Paper = point("dim", "2"), &experiments.PaperValue{MAP: 0.61}
	r.add("b", 0.25, fails, fails)
	r.add("c", fails)
	dir := write(t, &r, t.TempDir())
	expect(t, summaryFile, read(t, dir, summaryFile), ``+
		`scenario,scheme,nmc,map,se,seconds,dim,method,vertices,planned,done,failed,chance,mean_steps,machine_dependent,equal_precision,paper_map,paper_se,paper_seconds,verdict,reason,addition,partial
s,'=1+1,2,0.60000000,0.10000000,1.5,2,spectral,0,3,2,0,0.40000000,,false,,0.61,,,too few replicates,There are too few replicates to tell our MAP from the paper's. Run more (nmc).,false,true
s,b,1,0.25000000,,1,,spectral,0,3,1,2,0.40000000,,false,,,,,,,false,true
s,c,0,,,,,spectral,0,1,0,1,,,false,,,,,,,false,true
`)
	expect(t, differencesFile, read(t, dir, differencesFile), `scenario,scheme,versus,nmc,difference,se,dim,map,versus_map,machine_dependent,partial
s,'=1+1,b,1,0.25000000,,2,0.50000000,0.25000000,false,true
`)
	for _, name := range []string{markdownFile, latexFile, pageFile, "sweep-dim.svg", "precision.svg"} {
		if !strings.Contains(read(t, dir, name), "(partial run)") {
			t.Errorf("%s does not say that the run is partial", name)
		}
	}
	for _, name := range []string{markdownFile, pageFile} {
		if !strings.Contains(read(t, dir, name), "all models are singular") {
			t.Errorf("%s does not give the error", name)
		}
	}
}

func TestLongListsAreBinned(t *testing.T) {
	var r run
	r.add("a", 1)
	r.records[0].Listed, r.records[0].Hits = 20_001, append([]byte{0b111}, make([]byte, 2500)...)
	var b strings.Builder
	if err := New(r.results()).writePrecision(&b); err != nil {
		t.Fatal(err)
	}
	lines := strings.Fields(b.String())
	expect(t, "ends", []string{lines[0], lines[1], lines[len(lines)-1]}, []string{
		"scenario,scheme,first_position,last_position,precision,nmc,partial", "s,a,1,5,0.6,1,false", "s,a,20001,20001,0,1,false",
	})
}

func TestWriteRemovesOnlyItsOwnStaleFigures(t *testing.T) {
	var full, empty run
	full.add("a", 0.5)
	empty.add("a", missing)
	parent := t.TempDir()
	dir := write(t, &full, filepath.Join(parent, "run"))
	put(t, "", dir, "mine.png")
	put(t, "", parent, "outside.png")
	put(t, read(t, dir, figureList)+"../outside.png\n", dir, figureList)
	write(t, &empty, dir)
	expect(t, "files", listing(t, dir), []string{figureList, differencesFile, "mine.png", precisionFile, pageFile, summaryFile, markdownFile, latexFile})
	expect(t, "files outside", listing(t, parent), []string{"outside.png", "run"})
}

const hostile = "[<script>x</script> | $a_1^2$ 5% & #{b} \\input{c} ~ \"é日α\" \x1b\n\n*"

func writeHostile(t *testing.T) string {
	t.Helper()
	r := run{Manifest: experiments.Manifest{Name: hostile, Note: hostile, Config: hostile, Product: hostile, Machines: []experiments.Machine{{CPU: hostile}}}}
	for _, value := range []string{"1", "2", hostile} {
		row := r.add(hostile, 0.1, 0.1, fails)
		row.Scenario, row.Point, row.Paper = hostile, point(hostile, value), &experiments.PaperValue{MAP: 0.9, Reason: hostile}
	}
	r.records[0].Notes, r.records[0].Warnings, r.records[2].Error = []string{hostile}, []string{hostile}, hostile
	return write(t, &r, filepath.Join(t.TempDir(), "run"))
}

func TestNamesStayText(t *testing.T) {
	dir := writeHostile(t)
	if err := WriteIndex(filepath.Dir(dir)); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{pageFile, markdownFile, latexFile, "precision.svg", "../index.html"} {
		if text := read(t, dir, name); strings.Contains(text, "<script>") || !strings.Contains(text, "script") {
			t.Errorf("%s drops the name, or has it as markup", name)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(read(t, dir, summaryFile))).ReadAll()
	if err != nil || len(rows) != 4 || !strings.HasPrefix(rows[1][0], "[<script>") {
		t.Errorf("the summary reads as %q, %v", rows, err)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if err := exec.Command("kpsewhich", "booktabs.sty").Run(); err != nil {
		t.Skip("needs pdflatex with booktabs")
	}
	dir := writeHostile(t)
	put(t, `\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}\input{table}\end{document}`, dir, "main.tex")
	cmd := exec.Command("pdflatex", "-halt-on-error", "-draftmode", "main.tex")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestWideTable(t *testing.T) {
	var r run
	for _, dim := range []string{"10", "2", "3"} {
		r.add("a", 0.5, 0.7).Point = point("dim", dim)
	}
	r.add("b", 0.25, fails).Point = point("dim", "3")
	var b strings.Builder
	if err := New(r.results()).wideTables()[0].WriteText(&b); err != nil {
		t.Fatal(err)
	}
	expect(t, "table", b.String(), `s, by dim

scheme  dim             2        3       10
-------------------------------------------
a       MAP       * 0.600  * 0.600  * 0.600
        ± 95% CI    1.271    1.271    1.271
        seconds      1.50     1.50     1.50
b       MAP                  0.250
        ± 95% CI                 –
        seconds               1.00
        failed                   1
        nMC                 1 of 2

`+whatSignsMean+`
`)
}

func TestWriteIndex(t *testing.T) {
	parent := t.TempDir()
	r := run{Manifest: experiments.Manifest{Title: "A *title*"}}
	r.add("a", missing, fails).Paper = &experiments.PaperValue{MAP: 0.5}
	write(t, &r, filepath.Join(parent, "a #1"))
	if err := os.Remove(filepath.Join(write(t, &r, filepath.Join(parent, "tables-only")), pageFile)); err != nil {
		t.Fatal(err)
	}
	put(t, "x,y\n1,2\n", write(t, &r, filepath.Join(parent, "foreign")), summaryFile)
	for range 2 {
		if err := WriteIndex(parent); err != nil {
			t.Fatal(err)
		}
	}
	index := read(t, parent, "index.html")
	for _, want := range []string{`<h2><a href="./a%20%231/report.html">`, `<h2><a href="./tables-only/table.md">`, "A *title*", ">partial<", "has failures", "not comparable"} {
		if !strings.Contains(index, want) {
			t.Errorf("the index lacks %s", want)
		}
	}
	if strings.Contains(index, "foreign") {
		t.Error("the index lists a folder without a report")
	}

	put(t, "my page", parent, "index.html")
	if err := WriteIndex(parent); err == nil || read(t, parent, "index.html") != "my page" {
		t.Errorf("another's index.html was not left alone with an error: %v", err)
	}
}
