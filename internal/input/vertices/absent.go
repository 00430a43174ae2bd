package vertices

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// absentSeed is a row whose name no vertex has.
type absentSeed struct {
	line        int
	name, class string
}

// checkSeeds wants a seed of the target, and warns of the names that the graph lacks.
func (s *seedTable) checkSeeds(seeds []Seed, absent []absentSeed) error {
	if err := s.fault(); err != nil {
		return err
	}
	var labels []string
	for _, seed := range seeds {
		if !seed.NotTarget {
			labels = append(labels, seed.Label)
		}
	}
	lost := slices.IndexFunc(absent, func(a absentSeed) bool { return a.class == s.target || len(seeds) == 0 })
	switch classes := classesOf(labels); {
	case s.strict && len(absent) > 0:
		return s.absentError(absent[0], "")
	case slices.Contains(labels, s.target):
	case lost >= 0:
		return s.absentError(absent[lost], "no seed of the target is left: ")
	case len(seeds) == 0 && len(s.Reading.Absent) > 0:
		return s.absentError(absentSeed{name: s.Reading.Absent[0]}, "no seed is left: ")
	case len(seeds) == 0:
		return s.Errorf(0, "the file has no seeds")
	case s.target == "":
		return s.Errorf(0, "the seeds have labels, so say which class to find; with `target`, %s", suggest.Hint("", classes))
	default:
		return s.Errorf(0, "no seed has the target label %q; %s", s.target, suggest.Hint(s.target, classes))
	}
	if len(absent) > 0 {
		const shown = 5
		names := rowio.Map(absent, func(a absentSeed) string { return rowio.Show(a.name) })
		if len(absent) > shown {
			names = names[:shown]
		} else if near := s.graph.nearMiss(absent[0].name); near != "" {
			names[0] += " (" + near + ")"
		}
		// The list may be seeds or labels, so the remedy must be a setting that both have.
		remedy := ""
		if s.graph.aliases == nil {
			remedy = "; if the graph knows them by other names, give a table of those with `names`"
		}
		s.Warnf(absent[0].line, "the graph lacks %d of the %d listed vertices, so these are left out: %s%s",
			len(absent), len(absent)+len(seeds), message.Names{Some: names, More: len(absent) > shown}, remedy)
	}
	s.warnOfTwins(classesOf(labels))
	s.warnOfNegations(classesOf(labels))
	return nil
}

// warnOfNegations warns of a label such as "not b" beside a class b that is not the target.
// It may be the name of a class, so it is not refused as "!b" is.
func (s *seedTable) warnOfNegations(classes []string) {
	for _, class := range classes {
		if denied, ok := label.Negation(class); ok && class != s.target && slices.Contains(classes, denied) {
			s.Warnf(0, "the label %s is read as a class outside the target %q; if it only rules out %s, remove its rows",
				rowio.Show(class), s.target, rowio.Show(denied))
		}
	}
}

// absentError says why a name is no vertex.
func (s *seedTable) absentError(a absentSeed, prefix string) error {
	n, name := s.graph, a.name
	why := "is not in the graph, whose vertices have names such as " + rowio.Show(n.Names[0]) + "; `names` gives them others"
	if owners := n.owners(name); len(owners) > 1 {
		why = "fits several vertices, " + n.list(owners) + "; give the one that is meant"
	} else if near := n.nearMiss(name); near != "" {
		why = "is not in the graph; " + near
	} else if s.layout.Header.Line == 0 && a.line == s.firstLine && prefix == "" {
		why += "; if this row is a header, write it as vertex,label, and start a title with #"
	}
	return s.Errorf(a.line, "%sthe seed %s %s", prefix, rowio.Show(name), why)
}

// nearMiss offers the vertex that a name may be a slip for. Ids that are mostly
// digits lie close together by nature, so it offers none for them.
func (n *Set) nearMiss(name string) string {
	const longest = 200 // edit distance is quadratic
	letters := strings.Join(strings.FieldsFunc(name, unicode.IsDigit), "")
	if len(name) <= longest && 2*len(letters) > len(name) && !rowio.IsNumber(name) {
		if near, ok := suggest.Nearest(name, slices.Concat(n.Names, n.shown)); ok {
			return fmt.Sprintf("did you mean %s?", rowio.Show(near))
		}
	}
	return ""
}
