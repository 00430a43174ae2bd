package experiments

import (
	"slices"
	"strings"
	"testing"
)

func TestRedoReplacesOneSchemeAndKeepsTheOthers(t *testing.T) {
	const timed = example + "[[scheme]]\nname = 'canonical-sampling'\nequal_time = 'extended-spectral'\n"
	dir := t.TempDir()
	old := mustRun(t, parse(t, timed), dir, RunOptions{})
	changed := parse(t, timed, "dim=3")
	if _, err := changed.Run(t.Context(), dir, RunOptions{}); err == nil || !strings.HasSuffix(err.Error(), "give `redo = extended-spectral`") {
		t.Fatalf("got %v", err)
	}
	before := storedLines(t, dir)
	if _, err := changed.Run(t.Context(), dir, RunOptions{Redo: []string{"short-chain"}}); err == nil || !slices.Equal(storedLines(t, dir), before) {
		t.Fatalf("redoing another scheme gave %v, and must discard nothing", err)
	}
	got := mustRun(t, changed, dir, RunOptions{Redo: []string{"extended-spectral"}})
	sameRecords(t, mustRun(t, parse(t, example, "dim=3"), t.TempDir(), RunOptions{}), got)
	sameTime := func(a, b Record) bool { return a.Seconds == b.Seconds }
	if !slices.EqualFunc(old.Records(old.Rows[0]), got.Records(got.Rows[0]), sameTime) || len(storedLines(t, dir)) != 3*6 {
		t.Errorf("the other scheme was computed again, or old records are left among the %d", len(storedLines(t, dir)))
	}
}

func TestARowThatOnlyFailedMayChange(t *testing.T) {
	p, dir := parse(t, example), t.TempDir()
	p.groups[0].jobs[0].scheme = panicking{}
	mustRun(t, p, dir, RunOptions{})
	mended := parse(t, example, "steps=3000")
	sameRecords(t, mustRun(t, mended, t.TempDir(), RunOptions{}), mustRun(t, mended, dir, RunOptions{}))
}
