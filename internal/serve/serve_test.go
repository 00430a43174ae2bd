package serve

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/text/message"
)

// closingPipe takes some writes, and fails the rest.
type closingPipe struct{ left int }

func (p *closingPipe) Write(text []byte) (int, error) {
	if p.left--; p.left < 0 {
		return 0, io.ErrClosedPipe
	}
	return len(text), nil
}

func TestWorkStopsWhenTheClientHasGone(t *testing.T) {
	const endless = `{"command": "run", "options": {"config": "table4", "nmc": 1000000}}`
	if err := Serve(t.Context(), strings.NewReader(endless), &closingPipe{1}, t.TempDir()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the error of the pipe", err)
	}
}

// ask returns the answers to some requests, whose files are in a new folder.
func ask(t *testing.T, files map[string]string, requests ...request) (answers []answer) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := &server{folder: t.TempDir()}
	for _, r := range requests {
		r.Directory = dir
		line, _ := json.Marshal(r)
		answers = append(answers, s.respond(t.Context(), line, func(any) {}))
	}
	return answers
}

func TestMessagesHaveTheirKindsAndPlaces(t *testing.T) {
	before, _ := os.Getwd()
	files := map[string]string{"g.csv": "a,b\nb,c\nc,d\n", "s.txt": "a\nwarning: z\n", "bad.csv": "from,to,weight\na,b,1\nb,c,x\n"}
	answers := ask(t, files,
		request{Command: "nominate", Options: map[string]any{"graph": "g.csv", "seeds": "s.txt", "scheme": "pagerank"}},
		request{Command: "open", Options: map[string]any{"graph": "bad.csv"}})
	has := func(a answer, want entry) bool {
		return slices.ContainsFunc(a.Messages, func(e entry) bool { e.Text = ""; return e == want })
	}
	if a := answers[0]; !has(a, entry{Kind: message.Input, Severity: message.Warning, File: "s.txt", Line: 2}) || len(a.Messages) != len(a.Notes)+len(a.Warnings) {
		t.Errorf("an absent seed gave %+v", a)
	}
	if a := answers[1]; !has(a, entry{Kind: message.Input, Severity: "error", File: "bad.csv", Line: 3}) || a.Error == "" {
		t.Errorf("a bad weight gave %+v", a)
	}
	if after, _ := os.Getwd(); after != before {
		t.Errorf("the working folder changed to %s", after)
	}
}
