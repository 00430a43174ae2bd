package experiments

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vertexnom/vertexnom/schemes"
)

func mustRun(t *testing.T, p *Plan, dir string, o RunOptions) *Results {
	t.Helper()
	if _, err := p.Run(t.Context(), dir, o); err != nil {
		t.Fatal(err)
	}
	r, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// sameRecords compares all but the times, for the rows of want.
func sameRecords(t *testing.T, want, got *Results) {
	t.Helper()
	for _, row := range want.Rows {
		if len(want.Records(row)) != row.NMC {
			t.Fatalf("%s is not complete", row)
		}
		if diff := cmp.Diff(want.Records(row), got.Records(row), cmpopts.IgnoreFields(Record{}, "Seconds")); diff != "" {
			t.Fatalf("%s:\n%s", row, diff)
		}
	}
}

func storedLines(t *testing.T, dir string) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, recordsFile))
	if err != nil {
		t.Fatal(err)
	}
	return slices.Collect(strings.Lines(string(text)))
}

func storeLines(t *testing.T, dir string, lines ...string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, recordsFile), []byte(strings.Join(lines, "")), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestResultsDependOnNeitherWorkersNorOtherSchemes(t *testing.T) {
	// The added schemes come first, so they are the ones that fill the cache.
	var others strings.Builder
	for _, name := range schemes.Names()[1:] {
		fmt.Fprintf(&others, "[[scheme]]\nname = %q\nlabel = \"other %s\"\n", name, name)
	}
	fuller := parse(t, strings.Replace(example, "[[scheme]]", others.String()+"[[scheme]]", 1))
	eight := mustRun(t, fuller, t.TempDir(), RunOptions{Workers: 8})
	sameRecords(t, mustRun(t, fuller, t.TempDir(), RunOptions{Workers: 1}), eight)
	sameRecords(t, mustRun(t, parse(t, example), t.TempDir(), RunOptions{Workers: 1}), eight)

	other := mustRun(t, parse(t, example, "seed=2"), t.TempDir(), RunOptions{})
	if a, b := other.Records(other.Rows[0]), eight.Records(parse(t, example).Rows[0]); slices.Equal(a[0].Hits, b[0].Hits) || slices.Equal(a[0].Hits, a[1].Hits) {
		t.Error("another seed or replicate gives the same list")
	}
}

func TestExtendingARunComputesOnlyWhatIsNew(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, parse(t, example), dir, RunOptions{})
	before := storedLines(t, dir)
	larger := parse(t, example+"[[scheme]]\nname = \"likelihood\"", "nmc=8", "dim=1,2")
	sameRecords(t, mustRun(t, larger, t.TempDir(), RunOptions{}), mustRun(t, larger, dir, RunOptions{}))
	if after := storedLines(t, dir); len(after) != 4*8 || !slices.Equal(after[:len(before)], before) {
		t.Errorf("%d records became %d", len(before), len(after))
	}
	fewer := mustRun(t, parse(t, larger.Config, "nmc=2"), dir, RunOptions{})
	if len(fewer.Records(fewer.Rows[0])) != 2 || len(storedLines(t, dir)) != 4*8 {
		t.Error("fewer replicates must narrow the report and keep the records")
	}
}

func TestOtherResultsAreNeverMixedIn(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, parse(t, example), dir, RunOptions{})
	before := storedLines(t, dir)
	newer := parse(t, example)
	newer.ResultsVersion++
	for want, p := range map[string]*Plan{
		"seed was 1 and is now 2":             parse(t, example, "seed=2"),
		"scheme.dim was 2 and is now 3":       parse(t, example, "dim=3"),
		"scenario.alpha was unset and is now": parse(t, example, "alpha=0.5"),
		`name was "example"`:                  parse(t, example, "name=other"),
		"whose results differ":                newer,
	} {
		_, err := p.Run(t.Context(), dir, RunOptions{})
		if _, ok := errors.AsType[*FolderError](err); !ok || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "another folder") {
			t.Errorf("got %v, want %q and a remedy", err, want)
		}
	}
	if r, err := Open(dir); err != nil || r.Config != parse(t, example).Config || !slices.Equal(before, storedLines(t, dir)) {
		t.Errorf("the folder changed: %v", err)
	}
}

func TestTwoRunsCannotShareAFolder(t *testing.T) {
	p, dir := parse(t, example), t.TempDir()
	var second error
	mustRun(t, p, dir, RunOptions{Progress: func(Progress) { _, second = p.Run(t.Context(), dir, RunOptions{}) }})
	if second == nil || !strings.Contains(second.Error(), "in use") {
		t.Errorf("got %v", second)
	}
}

// fullDisk takes a number of bytes and then fails.
type fullDisk struct {
	logFile
	room int
}

func (d *fullDisk) Write(p []byte) (int, error) {
	n, err := d.logFile.Write(p[:min(len(p), d.room)])
	if d.room -= n; n < len(p) {
		d.room = 1 << 20 // room that turns up later must not bury the torn line
		return n, syscall.ENOSPC
	}
	return n, err
}

func TestARunResumesAfterFailedWrites(t *testing.T) {
	p, whole := parse(t, example), t.TempDir()
	want := mustRun(t, p, whole, RunOptions{})
	size, rng := len(strings.Join(storedLines(t, whole), "")), rand.New(rand.NewPCG(1, 2))
	for range 20 {
		dir := t.TempDir()
		s, err := openStore(dir, p.Manifest)
		if err != nil {
			t.Fatal(err)
		}
		s.log = &fullDisk{s.log, rng.IntN(size * 9 / 10)}
		r := &runner{RunOptions: RunOptions{Workers: 4}, store: s}
		if err := errors.Join(r.run(t.Context(), p), s.close()); !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("got %v", err)
		}
		sameRecords(t, want, mustRun(t, p, dir, RunOptions{}))
	}
}

func TestDamagedRecords(t *testing.T) {
	p, dir := parse(t, example), t.TempDir()
	want := mustRun(t, p, dir, RunOptions{})
	lines := storedLines(t, dir)
	for _, tail := range []string{lines[5][:20], strings.TrimSpace(lines[5]), "\x00\x00\x00\n", "{}\n"} {
		storeLines(t, dir, append(lines[:5:5], tail)...)
		if r, err := Open(dir); err != nil || !r.Torn || len(r.Missing()) == 0 {
			t.Fatalf("the tail %q went unnoticed: %v", tail, err)
		}
		sameRecords(t, want, mustRun(t, p, dir, RunOptions{}))
	}
	storeLines(t, dir, lines[0], lines[1][:20]+"\n", lines[2])
	if _, err := p.Run(t.Context(), dir, RunOptions{}); err == nil || !strings.Contains(err.Error(), "records.jsonl:2:") {
		t.Errorf("damage in the middle gave %v", err)
	}
}

func TestAnInterruptionIsNotAFailure(t *testing.T) {
	p, dir := parse(t, example), t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := p.Run(ctx, dir, RunOptions{Workers: 2, Progress: func(at Progress) {
		if at.Done == 3 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	sameRecords(t, mustRun(t, p, t.TempDir(), RunOptions{}), mustRun(t, p, dir, RunOptions{}))
}

type panicking struct{ schemes.Spectral }

func (panicking) Score(context.Context, *schemes.Problem, *rand.Rand) (*schemes.Result, error) {
	panic("on purpose")
}

func TestAPanicIsRecordedAndTheRunGoesOn(t *testing.T) {
	p, dir := parse(t, example), t.TempDir()
	p.groups[0].jobs[0].scheme = panicking{}
	r := mustRun(t, p, dir, RunOptions{})
	failed, fine := r.Records(p.Rows[0]), r.Records(p.Rows[1])
	if len(r.Missing()) > 0 || failed[5].Status != Failed || failed[5].Error != "panic: on purpose" || fine[5].Status != OK {
		t.Errorf("got %+v and %+v", failed, fine)
	}
	if r, err := p.Run(t.Context(), t.TempDir(), RunOptions{FailFast: true, Workers: 1}); err == nil || len(r.Records(p.Rows[0])) != 1 {
		t.Errorf("fail-fast gave %v", err)
	}
	mended := parse(t, example)
	sameRecords(t, mustRun(t, mended, t.TempDir(), RunOptions{}), mustRun(t, mended, dir, RunOptions{FailFast: true}))
}

func TestMergedShardsEqualOneRun(t *testing.T) {
	p, out := parse(t, example, "nmc=8"), t.TempDir()
	shards := []string{t.TempDir(), t.TempDir(), t.TempDir()}
	for i, dir := range shards {
		mustRun(t, p, dir, RunOptions{Shard: Shard{i, 3}})
	}
	if r, err := Merge(out, shards[0], shards[2], shards[0]); err != nil || !slices.Equal(r.Missing(), []int{1, 4, 7}) {
		t.Fatalf("two shards of three: %v", err)
	}
	if _, err := Merge(out, shards...); err != nil || len(storedLines(t, out)) != 2*8 {
		t.Fatalf("%d records: %v", len(storedLines(t, out)), err)
	}
	merged, err := Open(out)
	if err != nil {
		t.Fatal(err)
	}
	sameRecords(t, mustRun(t, p, t.TempDir(), RunOptions{}), merged)

	other := t.TempDir()
	mustRun(t, parse(t, example, "steps=10"), other, RunOptions{Shard: Shard{1, 3}})
	for _, sources := range [][]string{{shards[0], other}, {other}} {
		if _, err := Merge(out, sources...); err == nil || !strings.Contains(err.Error(), "scheme.steps was") {
			t.Errorf("mismatched slices gave %v", err)
		}
	}
}

func TestReplayRepeatsEveryRowExactly(t *testing.T) {
	p := parse(t, example+`
[[scheme]]
name = "canonical-sampling"
label = "equitime"
equal_time = "extended-spectral"
[[scheme]]
name = "canonical-sampling"
label = "equiprecise"
equal_precision = "extended-spectral"
burn_in = 100
steps = 3000`, "dim=1,2")
	r := mustRun(t, p, t.TempDir(), RunOptions{})
	for _, row := range p.Rows {
		again, err := parse(t, r.Config).Replay(t.Context(), r, row, 4)
		if err != nil {
			t.Fatal(err)
		}
		stored := r.Records(row)[4]
		if diff := cmp.Diff(stored, again.Record, cmpopts.IgnoreFields(Record{}, "Seconds"), cmpopts.IgnoreFields(Checkpoint{}, "Seconds")); diff != "" {
			t.Errorf("%s:\n%s", row, diff)
		}
		if (row.EqualPrecision != "") != (len(stored.Checkpoints) > 0) {
			t.Errorf("%s has %d checkpoints", row, len(stored.Checkpoints))
		}
	}
	if p.Rows[5].ID != p.Rows[6].ID {
		t.Error("the equal-precision rows do not share one chain")
	}
}
