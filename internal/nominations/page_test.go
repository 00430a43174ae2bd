package nominations

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/schemes"
)

func TestThePageSortsSearchesAndKeepsNamesAsText(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("it needs chromium")
	}
	const hostile = `</td><img src=x onerror="document.title='run'">`
	dir := t.TempDir()
	q := study.Query{Seeds: filepath.Join(dir, "seeds")}
	q.Path = filepath.Join(dir, "graph")
	edges := "source\ttarget\nann\tbob\nbob\tcy\ncy\tdee\nann\t" + hostile + "\n"
	if err := errors.Join(os.WriteFile(q.Path, []byte(edges), 0o666), os.WriteFile(q.Seeds, []byte("ann\n"), 0o666)); err != nil {
		t.Fatal(err)
	}
	in, err := q.Open(io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	request, folder := Request{Scheme: schemes.PageRank{}, Explain: &schemes.Explain{}}, Folder{Dir: dir, Respell: strings.Clone}
	if err := folder.Write(func(add func(*List) error) error { return request.Each(t.Context(), in, []string{""}, add) }); err != nil {
		t.Fatal(err)
	}

	ctx, cancel := chromedp.NewExecAllocator(t.Context(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser), chromedp.NoSandbox, chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()
	expect := func(step chromedp.Action[chromedp.Void], want ...string) {
		t.Helper()
		err := chromedp.Do(ctx, step)
		got, other := chromedp.Run(ctx, chromedp.Evaluate[[]string](`[...document.querySelectorAll("tbody tr:not([hidden])")].map(row => row.cells[1].textContent)`))
		if err := errors.Join(err, other); err != nil || !slices.Equal(got, want) {
			t.Fatalf("the table shows %q, want %q: %v", got, want, err)
		}
	}
	expect(chromedp.Navigate("file://"+filepath.Join(dir, "nominations.html")), hostile, "bob", "cy", "dee")
	expect(chromedp.Click(chromedp.CSS("th:nth-child(4) button")), "dee", "cy", "bob", hostile)
	expect(chromedp.SendKeys(chromedp.CSS("input"), "DEE"), "dee")
}
