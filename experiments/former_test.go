package experiments

import (
	"slices"
	"strings"
	"testing"
)

func TestRemovedRowsStayInTheFolderAndCanReturn(t *testing.T) {
	const timed = example + "[[scheme]]\nname = 'canonical-sampling'\nequal_time = 'extended-spectral'\n"
	full := parse(t, timed, "dim=1,2", "alpha=0.5,1")
	for name, smaller := range map[string]*Plan{
		"a scheme":               parse(t, example, "dim=1,2", "alpha=0.5,1"),
		"a point of a scheme":    parse(t, timed, "dim=2", "alpha=0.5,1"),
		"a point of a scenario":  parse(t, timed, "dim=1,2", "alpha=[1]"),
		"a point of both sweeps": parse(t, timed, "dim=[1]", "alpha=0.5"),
	} {
		dir := t.TempDir()
		want := mustRun(t, full, dir, RunOptions{})
		before := storedLines(t, dir)
		if r := mustRun(t, smaller, dir, RunOptions{}); len(r.Rows) != len(smaller.Rows) || len(r.Rows)+len(r.FormerRows) != len(full.Rows) {
			t.Errorf("without %s, there are %d rows and %d former ones", name, len(r.Rows), len(r.FormerRows))
		}

		other := t.TempDir()
		reused := mustRun(t, smaller, other, RunOptions{Reuse: []string{dir}})
		if lines := storedLines(t, other); len(lines) != 6*len(reused.Rows) || slices.ContainsFunc(lines, func(l string) bool { return !slices.Contains(before, l) }) {
			t.Errorf("without %s, reuse gave %d records, or computed some again", name, len(lines))
		}

		again := mustRun(t, full, dir, RunOptions{})
		sameRecords(t, want, again)
		if !slices.Equal(storedLines(t, dir), before) || again.FormerRows != nil {
			t.Errorf("with %s again, the records changed", name)
		}
	}
}

func TestAPointMayGiveWayToAnotherButASettingMayNot(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, parse(t, example, "dim=1,2"), dir, RunOptions{})
	mustRun(t, parse(t, example, "dim=2,3"), dir, RunOptions{})
	_, err := parse(t, example, "dim=2,3", "max_components=5").Run(t.Context(), dir, RunOptions{})
	if err == nil || !strings.Contains(err.Error(), "max_components was unset") {
		t.Errorf("got %v", err)
	}
}

func TestRedoReachesFormerRowsAndEveryFolder(t *testing.T) {
	dirs := []string{t.TempDir(), t.TempDir()}
	for i, dir := range dirs {
		mustRun(t, parse(t, example, "dim=1,2"), dir, RunOptions{Shard: Shard{i, 2}})
		mustRun(t, parse(t, example), dir, RunOptions{Shard: Shard{i, 2}})
	}
	p, redo := parse(t, example), []string{"extended-spectral"}
	if r, err := p.GatherExcept(redo, dirs...); err != nil || len(r.Records(p.Rows[0])) != 6 || r.Records(p.Rows[1]) != nil {
		t.Fatalf("the scheme to redo was gathered, or the other was not: %v", err)
	}
	if len(storedLines(t, dirs[0])) != 9 {
		t.Fatal("gathering changed a folder")
	}
	if err := p.Discard(redo, append(dirs, t.TempDir())...); err != nil {
		t.Fatal(err)
	}
	for _, dir := range dirs {
		if lines := storedLines(t, dir); len(lines) != 3 {
			t.Errorf("%d records are left, want the other scheme's 3", len(lines))
		}
	}
}
