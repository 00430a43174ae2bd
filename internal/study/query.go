package study

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
)

// Query says where a graph and its seeds are, and which class is sought.
type Query struct {
	Graph
	Seeds string `toml:"seeds" path:"true" help:"read the vertices whose class is known from FILE"`
	graphio.SeedOptions
	Evidence
	Model string `toml:"model" path:"true" help:"read the known block sizes and edge probabilities (lambda) of a block model from the TOML FILE"`

	Checked string `toml:"checked" path:"true" help:"learn from the nominees that you have checked, given in FILE as rows of vertex,yes or vertex,no"`
}

// Input is the files of a query, read but not yet matched to a target.
type Input struct {
	Network *graphio.Network
	// Shown has each vertex's name in the table of names, or "". It is nil without that table.
	Shown  []string
	Target string // of the last problem
	// Candidates is nil if every vertex is to be ranked.
	Candidates []int
	query      Query
	told       int // of the network's notes

	checked *checkedFile // nil until a problem needs it
}

// Open reads the graph, its names and attributes, and the list of seeds if there is one.
// If a file other than the graph or the seeds fails, the error comes with what was read.
func (q Query) Open(log io.Writer) (*Input, error) {
	if err := q.readSeeds(); err != nil {
		return nil, err
	}
	// The attributes come before the seeds, which may name a vertex that only they have.
	network, shown, err := q.open(q.read)
	if network == nil {
		return nil, err
	}
	if shown != nil {
		shown = append(shown, make([]string, len(network.Names)-len(shown))...)
	}
	in := &Input{Network: network, Shown: shown, query: q}
	if err == nil {
		in.Candidates, err = q.readCandidates(network)
	}
	message.Tell(log, network.SummaryMessage())
	in.tell(log)
	return in, err
}

func (q *Query) readSeeds() (err error) {
	if q.Seeds != "" {
		q.Known, err = graphio.ReadList(q.Seeds)
	}
	return err
}

// Reopen is [Query.Open] for a query whose graph, names and attributes are those of an
// earlier input, which it leaves as it is. It tells log only what is new.
func (q Query) Reopen(earlier *Input, log io.Writer) (*Input, error) {
	err := q.readSeeds()
	if err != nil {
		return nil, err
	}
	in := &Input{Network: earlier.Network.Clone(), Shown: earlier.Shown, query: q, told: earlier.told}
	in.Candidates, err = q.readCandidates(in.Network)
	in.tell(log)
	return in, err
}

// DescribesNetwork reports whether a key of [Query] is one that [Query.Reopen] ignores.
func DescribesNetwork(key string) bool {
	fields := slices.Concat(settings.Fields(new(Graph)), settings.Fields(new(Evidence)))
	return key != "candidates" && slices.ContainsFunc(fields, func(f settings.Field) bool { return f.Key == key })
}

// DisplayNames returns what to call each vertex in prose: by the table of names where it can.
func (in *Input) DisplayNames() []string {
	if in.Shown == nil {
		return in.Network.Names
	}
	names := slices.Clone(in.Shown)
	for v, name := range in.Network.Names {
		names[v] = cmp.Or(names[v], name)
	}
	return names
}

// tell passes on the network's notes that are new.
func (in *Input) tell(log io.Writer) {
	notes := in.Network.Messages()
	message.Tell(log, notes[in.told:]...)
	in.told = len(notes)
}

// Targets returns the labels or the sets of the list of seeds.
func (in *Input) Targets() ([]string, error) {
	return in.Network.TargetsWith(in.query.Known, in.query.SeedOptions)
}

// Problem returns the problem of finding a target, which the seeds may settle if it is "".
// It tells log what was guessed or left out, and is not safe for concurrent use.
func (in *Input) Problem(target string, log io.Writer) (schemes.Problem, error) {
	q := in.query
	if q.Known == nil {
		return schemes.Problem{}, errors.New("`seeds` names no file")
	}
	q.Target = target
	seeds, target, err := in.Network.Seeds(q.Known, q.SeedOptions)
	in.Target = target
	in.tell(log)
	if err := cmp.Or(err, q.refuseLabels(in.Network, q.Seeds)); err != nil {
		return schemes.Problem{}, err
	}
	warnings, err := checkCopies(in.Network, seedLabelling(seeds, target), func(class string) bool { return class == target })
	if err != nil {
		return schemes.Problem{}, err
	}
	message.Tell(log, warnings...)
	p, err := q.problem(in.Network, seeds, target)
	if err == nil {
		err = in.addChecked(&p, seeds, q.Target, log)
	}
	if err != nil {
		return schemes.Problem{}, err
	}
	p.Candidates = in.Candidates
	return p, nil
}

// Read returns the graph and the problem that q describes. It tells log what
// was read and guessed.
func (q Query) Read(log io.Writer) (*graphio.Network, schemes.Problem, error) {
	in, err := q.Open(log)
	if err != nil {
		return nil, schemes.Problem{}, err
	}
	problem, err := in.Problem(q.Target, log)
	return in.Network, problem, err
}

// problem numbers the classes, the target first, and adds the model if any.
func (q Query) problem(network *graphio.Network, seeds []graphio.Seed, target string) (schemes.Problem, error) {
	p := schemes.Problem{Graph: network.Graph, Arcs: network.Arcs, Layers: network.Layers, Attributes: network.Attributes}
	classes := []string{target}
	if q.Model != "" {
		m, err := readModel(q.Model, classes[0], network.Graph.Order())
		if err != nil {
			return p, err
		}
		classes, p.Sizes, p.Lambda = m.Blocks, m.Sizes, m.Lambda
	}
	// Neither the order of the rows nor of the labels' first use may matter.
	slices.SortFunc(seeds, func(a, b graphio.Seed) int { return cmp.Or(cmp.Compare(a.Label, b.Label), a.Vertex-b.Vertex) })
	for _, s := range seeds {
		block := slices.Index(classes, s.Label)
		switch {
		case s.NotTarget:
			block = schemes.NotTarget
		case block < 0 && q.Model != "":
			return p, fmt.Errorf("%s: seed %q has the label %q, which is not among the blocks of %s: %s",
				q.Seeds, network.Names[s.Vertex], s.Label, q.Model, suggest.Hint(s.Label, classes))
		case block < 0:
			block = len(classes)
			classes = append(classes, s.Label)
		}
		p.Seeds = append(p.Seeds, schemes.Seed{Vertex: s.Vertex, Block: block})
	}
	return p, nil
}
