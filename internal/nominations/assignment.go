package nominations

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/assign"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Assigned is a vertex with its likeliest class.
type Assigned struct {
	Vertex      string       `json:"vertex"`
	Name        *string      `json:"name,omitempty"` // nil without a table of names
	Label       string       `json:"label"`
	Probability *json.Number `json:"probability"` // null if there is none
}

// Assigner gathers a list for each class, to give each vertex one.
type Assigner struct {
	// HeldOut says that the scheme scores a seed without its label, which the probabilities need.
	HeldOut bool

	labels       []string
	lists        []assign.List
	names, shown []string
}

// Add fails on a class that has no list, as its vertices would be given to the others.
func (a *Assigner) Add(l *List) error {
	if l.Err != nil {
		return fmt.Errorf("`assign` needs a list for each class, and %s has none: %w", rowio.Show(l.Target), l.Err)
	}
	members := inTarget(slices.Concat(l.Problem.Seeds, l.Problem.Checked))
	a.lists = append(a.lists, assign.List{Scores: l.Result.Scores, Ranked: l.Result.Ranking, Members: members})
	a.labels = append(a.labels, l.Target)
	a.names = l.Names
	a.shown = l.Shown
	return nil
}

// Rows returns the vertices with the surest first, or only so many of those unless top is 0.
func (a *Assigner) Rows(top int, log message.Log) ([]Assigned, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	fit := assign.New(a.lists, a.HeldOut)
	if fit.Vertices == nil {
		return []Assigned{}, nil
	}
	accuracy := fit.Facts.Accuracy(ensemble.Fitted().Assignment)
	p := fit.Probabilities(accuracy)
	rows := make([]Assigned, len(fit.Vertices))
	largest := make([]float64, len(fit.Vertices))
	sizes := make([]int, len(a.labels))
	for i, v := range fit.Vertices {
		rows[i] = Assigned{Vertex: a.names[v], Label: a.labels[fit.Classes[i]]}
		largest[i] = floats.Max(p.Row(i))
		sizes[fit.Classes[i]]++
		if a.shown != nil {
			rows[i].Name = &a.shown[v]
		}
		if a.HeldOut {
			rows[i].Probability = FormatProbability(largest[i])
		}
	}
	a.describe(log, sizes, accuracy)
	order := stream.New(0, "ties").Perm(len(rows))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(largest[j], largest[i]) })
	return rowio.Map(order[:min(cmp.Or(top, len(rows)), len(rows))], func(i int) Assigned { return rows[i] }), nil
}

func (a *Assigner) check() error {
	if len(a.lists) < 2 {
		return fmt.Errorf("`assign` needs seeds of at least two classes, and there are only those of %s", rowio.Show(a.labels[0]))
	}
	classes := map[int]int{}
	for class, l := range a.lists {
		for _, v := range l.Members {
			if other, taken := classes[v]; taken {
				return fmt.Errorf("`assign` gives each vertex one class, but %s is known to be in both %s and %s; remove one, or leave out `assign`",
					rowio.Show(a.names[v]), rowio.Show(a.labels[other]), rowio.Show(a.labels[class]))
			}
			classes[v] = class
		}
	}
	return nil
}

func (a *Assigner) describe(log message.Log, sizes []int, accuracy float64) {
	var counts []string
	for class, size := range sizes {
		counts = append(counts, fmt.Sprint(size, " to ", rowio.Show(a.labels[class])))
	}
	log(message.Scheme.Notef("assigned %s", words.List(counts, 20)))
	if a.HeldOut {
		log(message.Scheme.Notef("about %.0f%% are expected to be right, if every vertex is in one of these classes; with few seeds, that can be off by 20 points", 100*accuracy))
	} else {
		log(message.Scheme.Notef("no probabilities are given, because only auto scores its seeds without their labels"))
	}
}
