package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCheckedLabels(t *testing.T) {
	const (
		plain   = "ann\n"
		classes = "vertex,label\nann,fraud\nbob,honest\ncy,bank\n" // blocks 0, 2 and 1
		sides   = "ann,left\nbob,right\n"
		sets    = "A\t-\tann\tbob\nB\t-\tcy\tann\n"
		model   = "blocks = ['honest', 'fraud', 'shop', 'bank']\nsizes = [2, 2, 2, 2]\n" +
			"lambda = [[0.5, 0.1, 0.1, 0.1], [0.1, 0.5, 0.1, 0.1], [0.1, 0.1, 0.5, 0.1], [0.1, 0.1, 0.1, 0.5]]\n"
	)
	for _, c := range []struct {
		name, seeds, target, checked string
		all, model                   bool
		want, note, err              string // want has each vertex with its block
	}{
		{name: "answers, in order", seeds: plain, checked: "fay,Yes\ndee,no\neve,1.0\n1,WRONG\n", want: "fay:0 dee:-1 eve:0 1:-1"},
		{name: "all wrong", seeds: plain, checked: "vertex,correct\ndee,no\neve,no\n", want: "dee:-1 eve:-1"},
		{name: "one row", seeds: plain, checked: "dee,right", want: "dee:0"},
		{name: "only a header", seeds: plain, checked: "vertex,label\n", note: "none counts as checked"},
		{name: "blank rows", seeds: plain, checked: "vertex,label\ndee,\neve,yes\nfay\n1,?\n", want: "eve:0"},
		{name: "mostly blank, no header", seeds: plain, checked: "dee,\neve,yes\nfay,\n", want: "eve:0"},
		{name: "printed list", seeds: plain, checked: "rank,vertex,score,ok\n1,2,0.5,yes\n2,1,0.4,no\n3,dee,0.1,\n", want: "2:0 1:-1"},
		{name: "printed list without labels", seeds: plain, checked: "rank,vertex,score\n1,2,1\n2,1,0\n", err: "add one headed label"},
		{name: "added column without a header", seeds: plain, checked: "rank,vertex,score\n1,2,1,yes\n2,1,0,no\n", err: "add one headed label"},
		{name: "plain list", seeds: plain, checked: "dee\neve\n", err: "give rows of vertex,label"},
		{name: "unnamed target", seeds: plain, checked: "dee,fraud\n", err: "name the target with `target`"},
		{name: "classes", seeds: classes, target: "fraud", checked: "dee,honest\neve,Fraud\nfay,!fraud\n1,bank\n2,not fraud\n", want: "dee:2 eve:0 fay:-1 1:1 2:-1"},
		{name: "typing error", seeds: classes, target: "fraud", checked: "dee,fraud\neve,fruad\n", err: `line 2: the label "fruad" is not known; did you mean "fraud"?`},
		{name: "new class", seeds: classes, target: "fraud", checked: "dee,museum\n", want: "dee:-1", note: "warning: "},
		{name: "doubt among answers", seeds: classes, target: "fraud", checked: "dee,perhaps\neve,yes\n", err: `"perhaps" is not known`},
		{name: "class called right", seeds: sides, target: "left", checked: "dee,right\neve,yes\n", want: "dee:1 eve:0", note: "is a class of the seeds"},
		{name: "wrong beside it", seeds: sides, target: "left", checked: "dee,right\neve,wrong\n", err: "ambiguous"},
		{name: "true and false seeds", seeds: "ann,1\nbob,0\n", checked: "dee,1\neve,0\nfay,no\n", want: "dee:0 eve:1 fay:-1"},
		{name: "agreeing seed", seeds: classes, target: "fraud", checked: "ann,yes\nbob,no\n", note: "also a seed"},
		{name: "contradicted seed", seeds: classes, target: "fraud", checked: "bob,yes\n", err: `contradicts the seeds, where it is in the class "honest"`},
		{name: "repeat", seeds: classes, target: "fraud", checked: "dee,no\ndee,bank\n", want: "dee:1", note: "counts once"},
		{name: "contradicted row", seeds: plain, checked: "dee,no\ndee,yes\n", err: "two labels"},
		{name: "absent vertex", seeds: plain, checked: "dee,no\nzed,yes\n", want: "dee:-1", note: "not in the graph"},
		{name: "sets overlap", seeds: sets, target: "A", checked: "dee,B\neve,!B\nfay,A\n1,no\n", want: "fay:0 1:-1", note: "another target"},
		{name: "column of targets", seeds: sets, target: "B", all: true, checked: "target,vertex,label\nA,dee,yes\nB,dee,no\n", want: "dee:-1"},
		{name: "unknown target", seeds: sets, target: "B", all: true, checked: "target,vertex,label\nC,dee,yes\n", err: `no target "C"`},
		{name: "answer for which target", seeds: sets, target: "B", all: true, checked: "dee,yes\n", err: "which target"},
		{name: "block of the model", seeds: classes, target: "fraud", model: true, checked: "dee,shop\neve,honest\n", want: "dee:2 eve:1"},
		{name: "no block of the model", seeds: classes, target: "fraud", model: true, checked: "dee,museum\n", err: "not known"},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			file := func(name, text string) string {
				path := filepath.Join(dir, name)
				if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
					t.Fatal(err)
				}
				return path
			}
			q := Query{Seeds: file("seeds", c.seeds), Checked: file("checked", c.checked)}
			q.Path = file("graph", "source,target\nann,bob\nbob,cy\ncy,dee\ndee,eve\neve,fay\nfay,1\n1,2\n")
			if !c.all {
				q.Target = c.target
			}
			if c.model {
				q.Model = file("model", model)
			}
			var log strings.Builder
			in, err := q.Open(&log)
			if err != nil {
				t.Fatal(err)
			}
			p, err := in.Problem(c.target, &log)
			if (err != nil) != (c.err != "") || err != nil && (!strings.Contains(err.Error(), c.err) || !errors.As(err, new(CheckedError))) {
				t.Fatalf("got the error %v, want %q", err, c.err)
			}
			var got []string
			for _, s := range p.Checked {
				got = append(got, fmt.Sprint(in.Network.Names[s.Vertex], ":", s.Block))
			}
			if strings.Join(got, " ") != c.want || !strings.Contains(log.String(), c.note) {
				t.Errorf("got %q, want %q with the note %q in:\n%s", got, c.want, c.note, &log)
			}
		})
	}
}
