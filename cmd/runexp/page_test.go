package main

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"
)

// page is the page of nominations for a path of awkward names, which PageRank lists in order from one end.
type page struct{ *browser }

var pathNames = []string{"seed", "Smith, J", `say "hi"`, "=1+1", "Zoë 東京", "#tag", "NA", `</script><img src=x onerror="document.body.remove()">`, "Smith"}

func newPage(t *testing.T) page {
	p := page{newBrowser(t)}
	t.Chdir(t.TempDir())
	edges := "source,target\n"
	quote := func(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
	for i, name := range pathNames[1:] {
		edges += quote(pathNames[i]) + "," + quote(name) + "\n"
	}
	for name, text := range map[string]string{
		"edges.csv": edges, "more.csv": "source,target\nSmith,far\n", "seeds.txt": "seed\n",
		"classes.csv": "vertex,label\nseed,A\nNA,B\nSmith,B\n",
	} {
		must(os.WriteFile(name, []byte(text), 0o666))
	}
	return p
}

func (p page) nominate(flags string) {
	p.Helper()
	var stdout, stderr bytes.Buffer
	if code := execute(p.Context(), strings.Fields("nominate --scheme pagerank --out out --graph edges.csv "+flags), &stdout, &stderr); code != 0 {
		p.Fatalf("exit code %d: %s", code, &stderr)
	}
	p.open("out/nominations.html")
}

func (p page) shows(selector string, want ...string) {
	p.Helper()
	if got := p.texts(selector); !slices.Equal(got, want) {
		p.Fatalf("%s shows %q, want %q", selector, got, want)
	}
}

func (p page) saves(want string) {
	p.Helper()
	if got := p.download("#save", "checked.csv"); got != want {
		p.Fatalf("the page saved\n%s\nwant\n%s", got, want)
	}
}

func (p page) search(text string) {
	p.Helper()
	p.do(p.element("input")+"/clear", struct{}{}, nil)
	p.click("input")
	p.press(text)
}

func TestMarksOnThePageFeedTheNextRound(t *testing.T) {
	p := newPage(t)
	p.nominate("--seeds seeds.txt")
	p.shows("#nominees .name", pathNames[1:]...)
	p.shows(".seeds li", "seed")
	p.click(`[data-row="7"] [value=right]`, `[data-row="7"] [value=right]`) // the second click clears it
	p.click(`[data-row="0"] .name`)
	p.press("rwrw")
	p.do("/refresh", struct{}{}, nil)
	p.shows("#status", "2 right, 2 wrong; 4 not saved")

	p.nominate("--seeds ./seeds.txt --graph more.csv")
	p.shows("#status", "2 right, 2 wrong; 4 not saved")
	rows := []string{"vertex,label", `"Smith, J","yes"`, `"say ""hi""","no"`, `"'=1+1","yes"`, `"Zoë 東京","no"`, ""}
	p.saves(strings.Join(rows, "\n"))
	p.shows("#status", "2 right, 2 wrong")

	// In the second round, one mark is corrected, one is withdrawn and one is new.
	p.nominate("--seeds seeds.txt --checked checked.csv")
	p.shows("#nominees .name", pathNames[5:]...)
	p.shows("#checked [data-mark=wrong] .name", `say "hi"`, "Zoë 東京")
	p.click("#checked [data-mark=wrong] [value=right]", "#checked [data-mark=wrong] [value=wrong]", "#nominees [value=wrong]")
	p.shows("#status", "3 right, 1 wrong; 3 not saved")
	rows[2], rows[4] = `"say ""hi""","yes"`, `"#tag","no"`
	p.saves(strings.Join(rows, "\n"))

	// A change to the file by hand overrules the browser's memory.
	rows[1] = `"Smith, J",no`
	must(os.WriteFile("checked.csv", []byte(strings.Join(rows, "\n")), 0o666))
	p.nominate("--seeds seeds.txt --checked checked.csv")
	p.shows("#checked [data-mark=right] .name", `say "hi"`, "=1+1")
	p.shows("#status", "2 right, 2 wrong")

	// Other seeds are another question. With many targets, one file takes the marks of all pages.
	p.nominate("--seeds classes.csv --all-targets")
	p.shows("tbody td:nth-child(2)", "1", "2")
	p.open("out/targets/1.html")
	p.shows("#status", "0 right, 0 wrong")
	p.search("smith, j")
	p.click("[value=right]")
	p.open("out/targets/2.html")
	p.search("#tag")
	p.click("[value=wrong]")
	p.saves("target,vertex,label\n\"A\",\"Smith, J\",\"A\"\n\"B\",\"#tag\",\"!B\"\n")
	p.nominate("--seeds classes.csv --all-targets --checked checked.csv")
	p.open("out/targets/2.html")
	p.shows("#checked [data-mark=wrong] .name", "#tag")
}

func TestThePageSortsSearchesAndHighlights(t *testing.T) {
	p := newPage(t)
	p.nominate("--seeds seeds.txt")
	p.shows(`tbody [tabindex="0"] .name, tbody button:not([tabindex="-1"])`, "Smith, J")

	p.click(`[data-row="0"] .name`)
	p.shows("g.chosen text:last-child", "Smith, J")
	p.shows("g.near text:last-child", `say "hi"`, "seed")
	p.click(`g[data-dot="5"] .rank`)
	p.shows("tr.chosen .name", "NA")

	p.click("th.score")
	p.shows("tbody tr:first-child .name", "Smith, J")
	p.click("th.score")
	p.shows("tbody tr:last-child .name", "Smith, J")
	p.click("th.score")
	p.search(" SMITH ")
	p.shows("tbody tr:nth-child(-n+2) .name", "Smith", "Smith, J")
	p.search("nobody")
	p.shows("#found, tbody tr", "No nominee matches.")
}
