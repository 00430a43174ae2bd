package experiments

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vertexnom/vertexnom/schemes"
)

// npy returns a NumPy file of bytes, with a value for each digit.
func npy(shape, digits string) string {
	header := fmt.Sprintf("%-117s\n", "{'descr': '|u1', 'fortran_order': False, 'shape': ("+shape+"), }")
	return "\x93NUMPY\x01\x00\x76\x00" + header + strings.Map(func(digit rune) rune { return digit - '0' }, digits)
}

func npz(t *testing.T, arrays map[string]string) string {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for name, array := range arrays {
		w, err := archive.Create(name + ".npy")
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(w, array)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// ring loads a scenario on a ring of the vertices 0 to 7, which its file lists out of order.
// The label is 1 for the first four, and 0 for the others.
func ring(t *testing.T, keys string, o LoadOptions) (*Plan, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"ring.toml":  "[[scheme]]\nname = 'pagerank'\n[[scenario]]\nname = 'ring'\ngraph = 'edges.csv'\n" + keys,
		"edges.csv":  "source,target\n5,6\n2,3\n7,0\n0,1\n1,2\n3,4\n4,5\n6,7\n",
		"labels.csv": "vertex,label\n0,1\n1,1\n2,1\n3,1\n4,0\n5,0\n6,0\n7,0\n",
		"data.npz": npz(t, map[string]string{
			"node_labels": npy("8,", "11110000"),
			"train_masks": npy("2, 8", "10001000"+"01100001"),
			"test_masks":  npy("2, 8", "00110010"+"10000100"),
		}),
		"columns.npy": npy("8, 2", "10"+"01"+"01"+"00"+"10"+"00"+"00"+"01"),
		"indices.npy": npy("3,", "236"),
		"short.npy":   npy("7,", "1000100"),
		"empty.npy":   npy("2, 8", "10001000"+"00000000"),
		"a.csv":       "vertex,label\n0,1\n4,0\n",
		"b.txt":       "1\n2\n7\n",
		"test.txt":    "3\n5\n",
		"wrong.csv":   "vertex,label\n0,1\n1,0\n",
		"absent.txt":  "1\n99\n",
		"outside.txt": "5\n6\n",
		"sets.gmt":    "A\t\t0\t1\t2\nB\t\t2\t5\nlone\t\t7\n",
		"sets.csv":    "vertex,label\n0,A\n1,A\n2,A\n2,B\n5,B\n7,lone\n",
		"some.txt":    "vertex\n1\n2\n3\n4\n5\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return Load(t.Context(), filepath.Join(dir, "ring.toml"), o)
}

// replicatesOf describes each replicate by its seeds and the vertices that are scored, with a + for the target.
func replicatesOf(t *testing.T, p *Plan) (texts []string) {
	t.Helper()
	for replicate := range p.Rows[0].NMC {
		r, err := p.Replay(t.Context(), nil, p.Rows[0], replicate)
		if err != nil || r.Record.Status != OK {
			t.Fatal(err, r)
		}
		in := r.Instance
		marked := func(vertices []int) string {
			var names []string
			for _, v := range vertices {
				if in.Blocks[v] >= 0 {
					names = append(names, in.Names[v]+strings.Repeat("+", max(0, 1-in.Blocks[v])))
				}
			}
			slices.Sort(names)
			return strings.Join(names, " ")
		}
		var seeds []int
		for _, s := range in.Seeds {
			seeds = append(seeds, s.Vertex)
		}
		scored := marked(r.Result.Ranking)
		if r.Record.Listed != len(strings.Fields(scored)) || r.Record.Targets != strings.Count(scored, "+") {
			t.Errorf("the record %+v is not of the vertices %s", r.Record, scored)
		}
		texts = append(texts, strings.TrimSpace(r.Record.Set+" "+marked(seeds)+" | "+scored))
	}
	return texts
}

const (
	ringLabels    = "labels = 'labels.csv'\ntarget = '1'\n"
	ringPublished = "labels = 'data.npz'\ntarget = '1'\nsplits = true\n"
	ringSets      = "labels = 'sets.gmt'\nleave_one_out = true\n"
)

func TestReplicatesAreTheSplitsOrTheFolds(t *testing.T) {
	folds := []string{
		"A 0+ 1+ | 2+ 3 4 5 6 7", "A 0+ 2+ | 1+ 3 4 5 6 7", "A 1+ 2+ | 0+ 3 4 5 6 7", "B 2+ | 0 1 3 4 5+ 6 7", "B 5+ | 0 1 2+ 3 4 6 7",
	}
	untested := []string{"0+ 4 | 1+ 2+ 3+ 5 6 7", "1+ 2+ 7 | 0+ 3+ 4 5 6"}
	for keys, want := range map[string][]string{
		ringPublished:                            {"0+ 4 | 2+ 3+ 6", "1+ 2+ 7 | 0+ 5"},
		ringPublished + "nmc = 1":                {"0+ 4 | 2+ 3+ 6"},
		ringPublished + "nmc = 50":               {"0+ 4 | 2+ 3+ 6", "1+ 2+ 7 | 0+ 5"},
		ringPublished + "seed_labels = 'target'": {"0+ | 2+ 3+ 6", "1+ 2+ | 0+ 5"},

		ringLabels + "seed_files = ['a.csv', 'b.txt']":                            untested,
		ringLabels + "seed_files = ['columns.npy']":                               untested,
		ringLabels + "seed_files = ['a.csv', 'b.txt']\ntest_files = ['test.txt']": {"0+ 4 | 3+ 5", "1+ 2+ 7 | 3+ 5"},
		ringLabels + "seed_files = ['a.csv']\ntest_files = ['indices.npy']":       {"0+ 4 | 2+ 3+ 6"},

		ringSets: folds,
		"labels = 'sets.csv'\nleave_one_out = true":        folds,
		"labels = 'test.txt'\nleave_one_out = true":        {"test 3+ | 0 1 2 4 5+ 6 7", "test 5+ | 0 1 2 3+ 4 6 7"},
		ringSets + "target = 'B'":                          folds[3:],
		ringSets + "target = 'A'\ncandidates = 'some.txt'": {"A 0+ 1+ | 2+ 3 4 5", "A 0+ 2+ | 1+ 3 4 5"},
	} {
		p, err := ring(t, keys, LoadOptions{})
		if err != nil {
			t.Errorf("%s: %v", keys, err)
			continue
		}
		got := replicatesOf(t, p)
		if strings.Contains(keys, "leave_one_out") {
			slices.Sort(got)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", keys, diff)
		}
		if diff := cmp.Diff(p.Manifest, parse(t, p.Config).Manifest, cmpopts.IgnoreFields(Manifest{}, "ConfigFolder")); diff != "" {
			t.Errorf("%s: the resolved config gives another plan:\n%s", keys, diff)
		}
	}
}

func TestBadSplitsAreRefused(t *testing.T) {
	for keys, want := range map[string]string{
		ringLabels + "splits = true":                                                "come with none",
		ringLabels + "test_files = ['test.txt']":                                    "needs `seed_files`",
		ringLabels + "seed_files = ['wrong.csv']":                                   `wrong.csv: the label of "1" contradicts`,
		ringLabels + "seed_files = ['absent.txt']":                                  "99",
		ringLabels + "seed_files = ['outside.txt']":                                 "no seed has the label",
		ringLabels + "seed_files = ['short.npy']":                                   "each of the 8 vertices",
		ringLabels + "seed_files = ['empty.npy']":                                   "mask 1 is empty",
		ringLabels + "seed_files = ['labels.csv']":                                  "leave some with it",
		ringLabels + "seed_files = ['b.txt']\ntest_files = ['indices.npy']":         `"2" is both a seed and in the test set`,
		ringLabels + "seed_files = ['a.csv']\ntest_files = ['outside.txt']":         "0 of the 2 vertices to score",
		ringLabels + "seed_files = ['a.csv']\ntest_files = ['data.npz#test_masks']": "2 test sets for 1 set",
		ringPublished + "seed_fraction = 0.5":                                       "fix the seeds",
		ringPublished + "metric = 'roc'":                                            "`metric`: \"roc\" is no measure",
		ringSets + "splits = true":                                                  "chooses its own seeds",
		ringSets + "target = 'lone'":                                                "no set has a member to rank",
		ringSets + "target = 'C'":                                                   `no set is called "C"`,
		ringSets + "parameters = 'true'":                                            "each set has other sizes",
		"leave_one_out = true":                                                      "needs sets",

		ringSets + "[[paper]]\nscheme = 'pagerank'\nmetric = 'auc'\nmap = 0.5": "give it without `metric`",
		ringSets + "[[expect]]\nscheme = 'pagerank'\nvalue = 43":               "at most 1",
	} {
		if _, err := ring(t, keys, LoadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v, want one with %q", keys, err, want)
		}
	}
}

func TestAShortRunOfFoldsIsExtendedInShards(t *testing.T) {
	whole, err1 := ring(t, ringSets, LoadOptions{})
	short, err2 := ring(t, ringSets, LoadOptions{NMC: 2})
	if err := errors.Join(err1, err2); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if got := mustRun(t, short, dir, RunOptions{}).Records(whole.Rows[0]); len(got) != 2 {
		t.Errorf("%d records, want 2", len(got))
	}
	mustRun(t, whole, dir, RunOptions{Shard: Shard{Index: 1, Count: 2}})
	sameRecords(t, mustRun(t, whole, t.TempDir(), RunOptions{}), mustRun(t, whole, dir, RunOptions{Shard: Shard{Count: 2}}))
	if _, err := whole.Draw(t.Context(), whole.Rows[0], 5); err == nil || !strings.Contains(err.Error(), "from 0 to 4") {
		t.Errorf("a sixth fold gave the error %v", err)
	}
}

func TestFoldsShareACacheAndTellNothingOfTheHiddenVertex(t *testing.T) {
	p, err := ring(t, ringSets, LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var told []schemes.Problem
	p.groups[0].jobs[0].scheme = spy{&told}
	replicatesOf(t, p)
	for _, problem := range told {
		if problem.Cache == nil || problem.Cache != told[0].Cache || problem.Sizes != nil || problem.Candidates != nil {
			t.Errorf("a scheme was told %+v", problem)
		}
	}
}

func TestFiguresTakeTheMetricOfTheirScenario(t *testing.T) {
	const expect = "[[expect]]\nscheme = 'pagerank'\nvalue = 0.5\n"
	p, err := ring(t, ringSets+expect+expect+"metric = 'auc'\n"+expect+"metric = 'map'", LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	want := []Band{{Metric: "recall_at_100", Value: 0.5}, {Metric: "auc", Value: 0.5}, {MAP: 0.5}}
	if diff := cmp.Diff(want, p.Rows[0].Bands()); diff != "" {
		t.Error(diff)
	}
}

func TestAConfigReusesTheRecordsOfTheOneItExtends(t *testing.T) {
	base, err := Load(t.Context(), "table3", LoadOptions{NMC: 2})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	stored := mustRun(t, base, dir, RunOptions{})
	more := parse(t, "extends = 'table3'\n[[scheme]]\nname = 'pagerank'", "nmc=2")
	known, err := more.Gather(dir)
	if err != nil || more.Name != "test" || len(more.Rows) != len(base.Rows)+len(base.groups) {
		t.Fatalf("%q has the rows %v, and the error %v", more.Name, rowNames(more), err)
	}
	sameRecords(t, stored, known)
	other := parse(t, "extends = 'table3'", "nmc=2", "seed=7")
	_, err = other.Run(t.Context(), t.TempDir(), RunOptions{Reuse: []string{dir}})
	if _, ok := errors.AsType[*FolderError](err); !ok || !strings.Contains(err.Error(), "reuse only") || strings.Contains(err.Error(), "delete") {
		t.Errorf("reusing the results of another seed gave the error %v", err)
	}
	if _, err := Parse(t.Context(), strings.NewReader("extends = 'tabel3'"), "test.toml", LoadOptions{}); err == nil || !strings.Contains(err.Error(), `"table3"`) {
		t.Errorf("a misspelt name gave the error %v", err)
	}
}
