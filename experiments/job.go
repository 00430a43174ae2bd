package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/schemes"
)

// job computes the records of one row ID.
type job struct {
	row         Row
	scheme      schemes.Scheme
	program     *command.Program // that the scheme starts, if any
	parameters  string
	maxVertices int // 0 for no limit
	// retry says that a stored failure may not recur, as its cause can lie outside the config.
	retry bool
}

// run nominates on one replicate. An error or a panic of the scheme becomes a
// failed record.
func (j job) run(ctx context.Context, g *group, in *Instance, replicate, workers int) (record Record, result *schemes.Result) {
	fail := func(cause any) { record = j.failure(replicate, cause) }
	defer func() {
		if v := recover(); v != nil {
			fail(fmt.Sprint("panic: ", v))
		}
	}()
	names := []string{g.scenario, strconv.Itoa(replicate), "scheme", j.row.Method}
	streamOf := func(round int) *rand.Rand {
		if round == 1 { // so that the first list is the one without rounds
			return stream.New(g.seed, names...)
		}
		return stream.New(g.seed, append(names, "round", strconv.Itoa(round))...)
	}
	record = Record{Row: j.row.ID, Replicate: replicate, Status: OK, Set: in.set}
	if in.pair != nil {
		if err := j.match(ctx, in.pair, streamOf(1), workers, &record); err != nil {
			fail(err)
		}
		return record, nil
	}
	p := in.problem(j.parameters, workers)
	if g.generator != nil {
		record.Vertices = in.Graph.Order()
	}
	var err error
	switch {
	case j.maxVertices > 0 && record.Vertices > j.maxVertices:
		err = fmt.Errorf("the generator wrote %d vertices, which is more than max_vertices; keep the scheme off this scenario with scenarios", record.Vertices)
	case j.row.Rounds > 0:
		var first []int
		s := search{j, in, p, g.task, streamOf}
		first, result, err = s.run(ctx)
		record.FirstHits = pack(in.hits(first))
	case j.row.EqualPrecision != "":
		err = j.scheme.(schemes.Tracer).Trace(ctx, p, streamOf(1), func(r *schemes.Result) {
			result = r
			record.Checkpoints = append(record.Checkpoints, Checkpoint{r.Steps, r.Elapsed.Seconds(), schemes.AveragePrecision(in.hits(r.Ranking))})
		})
	default:
		result, err = schemes.Nominate(ctx, j.scheme, p, streamOf(1))
	}
	if err == nil && g.assigns {
		record.Accuracy = new(float64)
		*record.Accuracy, err = j.accuracy(ctx, in, p, result, func(block int) *rand.Rand {
			return stream.New(g.seed, append(names, "class", strconv.Itoa(block))...)
		})
	}
	if err != nil {
		fail(err)
		return record, nil
	}
	hits := in.hits(result.Ranking)
	record.AP = schemes.AveragePrecision(hits)
	record.Seconds = result.Elapsed.Seconds()
	record.Listed = len(hits)
	record.Targets = ranking.Count(hits)
	record.Hits = pack(hits)
	record.Steps, record.BurnIn = result.Steps, result.BurnIn
	record.Notes, record.Warnings = result.Notes, result.Warnings
	return record, result
}

func (j job) failure(replicate int, cause any) Record {
	return Record{Row: j.row.ID, Replicate: replicate, Status: Failed, Error: fmt.Sprint(cause)}
}

// timed returns j with the time that the reference took as its budget.
func (j job) timed(reference Record) (_ job, err error) {
	if reference.Status != OK {
		return j, errors.New("the scheme whose time it is given failed on this replicate")
	}
	j.scheme, err = j.scheme.(schemes.Budgeter).WithBudget(max(reference.Seconds, 1e-9)) // a coarse clock can read 0
	return j, err
}

// hits says for each labelled vertex of a list whether it is in the target.
func (in *Instance) hits(list []int) []bool {
	hits := make([]bool, 0, len(list))
	for _, v := range list {
		if in.Blocks[v] >= 0 {
			hits = append(hits, in.Blocks[v] == 0)
		}
	}
	return hits
}

// Replay is one record computed again.
type Replay struct {
	Record   Record
	Instance *Instance
	Result   *schemes.Result // nil if the scheme failed
}

// Replay computes one record again without storing it. A chain that ran against
// the clock takes the steps and burn-in of its stored record instead, and so
// gives the same list.
func (p *Plan) Replay(ctx context.Context, stored *Results, row Row, replicate int) (*Replay, error) {
	g, j, err := p.find(row)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(g.needSingleGraph(), p.checkCommands(g, j)); err != nil {
		return nil, err
	}
	for _, program := range g.programs(j) {
		defer program.Close()
	}
	if row.ClockTied && row.EqualPrecision == "" {
		records := stored.Records(row)
		i := slices.IndexFunc(records, func(r Record) bool { return r.Replicate == replicate && r.Status == OK })
		if i < 0 {
			return nil, fmt.Errorf("%s ran against the clock and has no step count for replicate %d; run that replicate first", row, replicate)
		}
		j.scheme = j.scheme.(schemes.Budgeter).WithSteps(records[i].Steps, records[i].BurnIn)
	}
	if err := g.checkMemory(j); err != nil {
		return nil, err
	}
	in, err := g.draw(ctx, replicate, 0)
	if err != nil {
		return nil, err
	}
	record, result := j.run(ctx, g, in, replicate, 0)
	return &Replay{record, in, result}, ctx.Err()
}
