package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vertexnom/vertexnom/experiments"
)

// In the APs of a made-up row, these stand for a failed and a missing record.
const (
	fails   = -1
	missing = -2
)

var nan = math.NaN()

// t1 is the 97.5% point of Student's t with one degree of freedom, which is the Cauchy distribution.
var t1 = math.Tan(0.475 * math.Pi)

// run builds results by hand.
type run struct {
	experiments.Manifest
	records []experiments.Record
}

// add appends a row with a record for each AP, whose list has targets at
// positions 1 and 3 of 5. It returns the row, to be changed before the next add.
func (r *run) add(scheme string, aps ...float64) *experiments.Row {
	id := scheme + strings.Repeat("'", len(r.Rows))
	for i, ap := range aps {
		record := experiments.Record{Row: id, Replicate: i, Status: experiments.OK, AP: ap, Seconds: float64(i + 1), Listed: 5, Targets: 2, Hits: []byte{0b101}}
		if ap == fails {
			record = experiments.Record{Row: id, Replicate: i, Status: experiments.Failed, Error: "all models are singular"}
		}
		if ap != missing {
			r.records = append(r.records, record)
		}
	}
	r.Rows = append(r.Rows, experiments.Row{ID: id, Group: "g", Scenario: "s", Scheme: scheme, Method: "spectral", NMC: len(aps)})
	return &r.Rows[len(r.Rows)-1]
}

func (r *run) results() *experiments.Results { return experiments.NewResults(r.Manifest, r.records) }

func point(keysAndValues ...string) (p []experiments.Setting) {
	for i := 0; i < len(keysAndValues); i += 2 {
		p = append(p, experiments.Setting{Key: keysAndValues[i], Value: keysAndValues[i+1]})
	}
	return p
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func printed(t *testing.T, r *run) string {
	t.Helper()
	var b strings.Builder
	if err := New(r.results()).Print(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestFailuresAreCountedAndNotScored(t *testing.T) {
	var r run
	r.add("a", 0.5, fails, 0.7, missing)
	r.add("b", fails, fails)
	r.add("c", 0.25)
	report := New(r.results())
	var got [][]float64
	for _, l := range report.Lines {
		got = append(got, []float64{float64(l.Done), float64(l.Failed), float64(l.Missing()), l.MAP, l.SE, l.Seconds, l.Chance})
	}
	expect(t, "lines", got, [][]float64{{2, 1, 1, 0.6, 0.1, 2, 0.4}, {0, 2, 0, nan, nan, nan, nan}, {1, 0, 0, 0.25, nan, 1, 0.4}})
	expect(t, "warnings", report.Warnings, []string{
		"the run is partial: 6 of 7 results are stored", "a scheme failed in 3 replicates; failures are left out of its MAP and its time",
	})
}

func TestNeitherBreakageNorFewReplicatesReproduce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	verdict := func(paperMAP float64, aps []float64) Verdict {
		var r run
		r.add("a", aps...).Paper = &experiments.PaperValue{MAP: paperMAP, NMC: 100, Digits: 2}
		return New(r.results()).Lines[0].Verdict
	}
	expect(t, "a sound run", verdict(0.93, sound(rng, 100)), Differs)
	expect(t, "8 replicates at 0", verdict(0.93, changed(sound(rng, 100), 8, zero)), Differs)
	expect(t, "3 at 0, which gives the paper's MAP", verdict(0.93, changed(sound(rng, 100), 3, zero)), Inconclusive)
	expect(t, "two replicates that agree with the paper", verdict(0.96, []float64{0.95, 0.97}), Inconclusive)
	expect(t, "a hundred that do", verdict(0.96, sound(rng, 100)), Reproduced)
	for range 200 {
		if aps := sound(rng, 5); verdict(0.93, aps) == Reproduced {
			t.Fatalf("%.3f reproduce .93", aps)
		}
	}
}

func TestVerdicts(t *testing.T) {
	// Ours is 0.6 with a standard error of 0.003 from 101 replicates, so t is 3.077.
	aps := append(slices.Repeat([]float64{0.6 - 0.003*math.Sqrt(101), 0.6 + 0.003*math.Sqrt(101)}, 50), 0.6)
	for name, test := range map[string]struct {
		paper experiments.PaperValue
		want  Verdict
	}{
		"within 0.0005 + √(0.00923² + 0.012²)": {experiments.PaperValue{MAP: 0.6156, SE: 0.004, Digits: 3}, Reproduced},
		"beyond it":             {experiments.PaperValue{MAP: 0.6157, SE: 0.004, Digits: 3}, Differs},
		"beyond it, below":      {experiments.PaperValue{MAP: 0.5835, SE: 0.004, Digits: 3}, Differs},
		"saved by rounding":     {experiments.PaperValue{MAP: 0.61, Digits: 2}, Reproduced},
		"not by finer rounding": {experiments.PaperValue{MAP: 0.61, Digits: 3}, Differs},
		"within √(0.00923² + 9·0.003²·101/500)": {experiments.PaperValue{MAP: 0.61, NMC: 500, Digits: 4}, Reproduced},
		"not with more replicates":              {experiments.PaperValue{MAP: 0.61, NMC: 700, Digits: 4}, Differs},
		"no digits is not 0 of them":            {experiments.PaperValue{MAP: 0.7}, Differs},
		"context":                               {experiments.PaperValue{MAP: 0.6, Context: true}, NotComparable},
		"only a time":                           {experiments.PaperValue{Seconds: 3}, NotComparable},
	} {
		var r run
		test.paper.Reason = "known"
		r.add("a", aps...).Paper = &test.paper
		l := New(r.results()).Lines[0]
		if l.Verdict != test.want || (l.Reason == "known") == (test.want == Reproduced) {
			t.Errorf("%s: got %q with reason %q, want %q", name, l.Verdict, l.Reason, test.want)
		}
	}
}

func TestPrint(t *testing.T) {
	r := run{Manifest: experiments.Manifest{Name: "demo"}}
	r.add("plain\x1b[2J", 0.5, 0.7)
	expect(t, "without paper values", printed(t, &r), `demo

scenario  scheme     nMC     MAP ± 95% CI  chance  seconds
----------------------------------------------------------
s         plain�[2J    2  0.6000 ± 1.2706   0.400     1.50
`)

	r = run{Manifest: experiments.Manifest{Name: "demo"}}
	paper := &experiments.PaperValue{MAP: 0.9, SE: 0.01, Digits: 2, Seconds: 12, Reason: "Known."}
	r.add("far", 0.2, 0.2).Paper = paper
	r.add("once", 0.9, fails).Paper = paper
	r.add("new", 0.5, missing).Method = "pagerank"
	tied := r.add("timed", 0.9, 0.9)
	tied.Paper, tied.ClockTied = paper, true
	r.records[len(r.records)-1].Steps, r.records[len(r.records)-2].Steps = 100, 200
	expect(t, "with them", printed(t, &r), `demo (partial run)

scenario  scheme        nMC  failed  MAP ± 95% CI    paper MAP  chance  seconds  paper seconds  steps  verdict
-----------------------------------------------------------------------------------------------------------------------------
s         far             2                0.2000  0.90 ± 0.02   0.400     1.50             12         differs [a]
s         once       1 of 2       1        0.9000  0.90 ± 0.02   0.400     1.00             12         too few replicates [b]
s         new [c]    1 of 2                0.5000                0.400     1.00
s         timed [d]       2              * 0.9000  0.90 ± 0.02   0.400     1.50             12    150  not comparable [a]

`+whatSignsMean+`
Partial run: 7 of 8 results are stored.
Failed replicates are left out of the MAP and the time.
[a] Known.
[b] A verdict needs a standard error, which takes at least two replicates.
[c] This scheme is our addition, and is not in the paper.
[d] The sampler runs for a given time, so its mean number of steps and its MAP depend on the machine.
`)
}

func TestEqualPrecision(t *testing.T) {
	var r run
	for replicate, aps := range [][]float64{{0.1, 0.4, 0.2, 0.6}, {0.3, 0.6, 0.4, 0.8}, {1, 1, 1, 1}} {
		record := experiments.Record{Row: "chain", Replicate: replicate, Status: experiments.OK, AP: aps[3], Listed: 5, Targets: 2}
		for k, ap := range aps {
			record.Checkpoints = append(record.Checkpoints, experiments.Checkpoint{Steps: 100 * (k + 1), Seconds: float64(k + replicate), AP: ap})
		}
		r.records = append(r.records, record)
	}
	// The references lack the third replicate, which would lift every checkpoint.
	for _, aps := range [][]float64{{0.1, 0.1, fails}, {0.7, 0.3, missing}, {0.6, 0.6, fails}, {0.7, 0.8, fails}, {fails, fails, fails}} {
		id := r.add("reference", aps...).ID
		r.Rows = append(r.Rows, experiments.Row{ID: "chain", Scheme: "chain", NMC: 3, ClockTied: true, EqualPrecision: id})
	}
	var reaches []Reach
	var figures [][]float64
	for _, l := range filter(New(r.results()).Lines, func(l Line) bool { return l.Row.ClockTied }) {
		reaches = append(reaches, l.Reach)
		figures = append(figures, []float64{float64(l.NMC), l.MAP, l.Steps, l.Seconds})
	}
	expect(t, "reach", reaches, []Reach{ReachedAtOnce, Reached, Reached, NeverReached, ""})
	expect(t, "figures", figures, [][]float64{{2, 0.2, 100, 0.5}, {2, 0.5, 200, 1.5}, {2, 0.7, 400, 3.5}, {2, 0.7, 400, nan}, {0, nan, nan, nan}})
	for _, want := range []string{"≤ 0.500", "never reached", "upper bounds"} {
		if text := printed(t, &r); !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestDifferencesPairLikeWithLike(t *testing.T) {
	var r run
	r.add("a", 0.1, 0.5, 0.9).Point = point("dim", "2")
	r.add("a", 0.2, 0.2, 0.2).Point = point("dim", "3")
	r.add("b", 0.0, fails, 0.6).Point = point("dim", "2")
	r.add("c", 0.1, missing, missing)
	r.add("elsewhere", 0.1, 0.1, 0.1).Group = "other graphs"
	differences, _ := New(r.results()).differences()
	got := map[string][]float64{}
	for _, d := range differences {
		got[describe(d.first.Row.Scheme+"-"+d.second.Row.Scheme, d.point())] = []float64{float64(d.n), d.mean, d.se}
	}
	expect(t, "differences", got, map[string][]float64{
		"a-a, dim = 2, dim = 3": {3, 0.3, 0.4 / math.Sqrt(3)},
		"a-b, dim = 2":          {2, 0.2, 0.1}, "a-c, dim = 2": {1, 0, nan}, "a-c, dim = 3": {1, 0.1, nan}, "b-c, dim = 2": {1, -0.1, nan},
	})
}

func TestPrecisionByPosition(t *testing.T) {
	var r run
	r.add("a", 0.5, 0.5, 0.5, fails)
	r.records[1].Hits, r.records[1].Listed = []byte{0b011}, 3
	r.records[2].Hits = nil
	report := New(r.results())
	rows := func(limit, bins int) (rows [][]float64) {
		for _, b := range report.precision(report.Lines[0], 0, limit, bins) {
			rows = append(rows, []float64{float64(b.first), float64(b.last), b.precision, float64(b.lists)})
		}
		return rows
	}
	expect(t, "positions", rows(5, 3), [][]float64{{1, 1, 1, 2}, {2, 2, 0.5, 2}, {3, 3, 0.5, 2}, {4, 4, 0, 1}, {5, 5, 0, 1}})
	expect(t, "bins", rows(4, 3), [][]float64{{1, 2, 0.75, 2}, {3, 4, 1.0 / 3, 2}, {5, 5, 0, 1}})
}
