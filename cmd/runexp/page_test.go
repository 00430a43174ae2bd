package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

func TestMarksOnThePageFeedTheNextRound(t *testing.T) {
	path, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("it needs chromium on the path, and a run that is not short")
	}
	// PageRank from one end lists a path in its order.
	names := []string{"seed", "Smith, J", `say "hi"`, "=1+1", "Zoë 東京", "#tag", "NA", "</script>", "last"}
	var edges strings.Builder
	edges.WriteString("source,target\n")
	quote := func(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
	for i, name := range names[1:] {
		edges.WriteString(quote(names[i]) + "," + quote(name) + "\n")
	}
	dir := t.TempDir()
	t.Chdir(dir)
	must(os.WriteFile("edges.csv", []byte(edges.String()), 0o666))
	must(os.WriteFile("seeds.txt", []byte("seed\n"), 0o666))
	nominate := func(flags ...string) (listed []string, log string) {
		t.Helper()
		var stdout, stderr bytes.Buffer
		args := append(strings.Fields("nominate --graph edges.csv --seeds seeds.txt --scheme pagerank --out out"), flags...)
		if code := execute(t.Context(), args, &stdout, &stderr); code != 0 {
			t.Fatalf("exit code %d: %s", code, &stderr)
		}
		rows, err := csv.NewReader(&stdout).ReadAll()
		must(err)
		for _, row := range rows[1:] {
			listed = append(listed, textio.Uncell(row[1]))
		}
		return listed, stderr.String()
	}

	ctx, cancel := chromedp.NewExecAllocator(t.Context(), append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()
	do := func(steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		if err := chromedp.Do(ctx, steps...); err != nil {
			t.Fatal(err)
		}
	}
	click := func(selector string) chromedp.Action[chromedp.Void] { return chromedp.Click(chromedp.CSS(selector)) }
	open := chromedp.Navigate("file://" + filepath.Join(dir, "out", "nominations.html"))
	save := func(want string) (file string) {
		t.Helper()
		folder := t.TempDir()
		_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
			Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder, EventsEnabled: new(true),
		})
		must(err)
		progress := chromedp.BrowserEvents(ctx, browser.DownloadProgress)
		do(click("#save"))
		for event, err := range progress {
			if err != nil || event.State != browser.DownloadProgressStateInProgress {
				break
			}
		}
		file = filepath.Join(folder, "checked.csv")
		if got, err := os.ReadFile(file); string(got) != want {
			t.Fatalf("the page saved\n%s\nwant\n%s\n%v", got, want, err)
		}
		return file
	}

	if listed, _ := nominate(); !slices.Equal(listed, names[1:]) {
		t.Fatalf("the first list is %q", listed)
	}
	do(open,
		click(`[data-rank="8"] [value=right]`), click(`[data-rank="8"] [value=right]`), // the second click clears it
		click(`[data-rank="1"] [value=right]`), chromedp.KeyEvent("rwr"),
		click("th button"), click("th button"), // the order is now reversed
		chromedp.SendKeys(chromedp.CSS("input"), "zo"), click(`tr:not([hidden]) [value=wrong]`),
		chromedp.Reload())
	const first = "vertex,label\n\"Smith, J\",yes\n\"say \"\"hi\"\"\",no\n\"'=1+1\",yes\n\"Zoë 東京\",no\n"
	listed, log := nominate("--checked", save(first))
	if !slices.Equal(listed, names[5:]) || !strings.Contains(log, "from 1 seed and 4 checked vertices") {
		t.Fatalf("the second list is %q:\n%s", listed, log)
	}

	do(open, chromedp.Focus(chromedp.CSS("tbody button")), chromedp.KeyEvent("wrw"))
	earlier := strings.NewReplacer(",yes", `,"yes"`, ",no", `,"no"`).Replace(first)
	if listed, log := nominate("--checked", save(earlier+"\"#tag\",no\n\"NA\",yes\n\"</script>\",no\n")); !slices.Equal(listed, names[8:]) {
		t.Fatalf("the third list is %q:\n%s", listed, log)
	}

	// With many targets, one file takes the marks of all pages.
	must(os.WriteFile("sets.gmt", []byte("A\t-\tseed\nB\t-\tlast\n"), 0o666))
	nominate("--seeds", "sets.gmt", "--all-targets")
	target := func(page string) chromedp.Action[chromedp.Void] {
		return chromedp.Navigate("file://" + filepath.Join(dir, "out", "targets", page))
	}
	do(target("1.html"), click("[value=right]"), target("2.html"), click("[value=wrong]"))
	both := save("target,vertex,label\n\"A\",\"Smith, J\",\"A\"\n\"B\",\"</script>\",\"!B\"\n")
	if ranks, log := nominate("--seeds", "sets.gmt", "--all-targets", "--checked", both); len(ranks) != 2*(len(names)-2) {
		t.Fatalf("the two lists have the ranks %q:\n%s", ranks, log)
	}
}
