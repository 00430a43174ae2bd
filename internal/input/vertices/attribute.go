package vertices

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Attribute holds only the values that a file gives, so that many attributes
// of few vertices each cost no more than the file's length.
type Attribute struct {
	Name     string
	Fallback string
	vertices []int32
	values   []string
}

// Set gives vertex v a value.
func (a *Attribute) Set(v int, value string) {
	a.vertices, a.values = append(a.vertices, int32(v)), append(a.values, strings.TrimSpace(value))
}

// Column returns the values of n vertices, of which the file lists the first listed.
func (a *Attribute) Column(listed, n int) []string {
	column := make([]string, n)
	for v := range listed {
		column[v] = a.Fallback
	}
	for i, v := range a.vertices {
		column[v] = a.values[i]
	}
	return column
}

// asNames returns the values if all n vertices have one and no two are equal.
func (a *Attribute) asNames(n int) ([]string, bool) {
	if len(a.values) < n {
		return nil, false
	}
	names := a.Column(n, n)
	return names, rowio.CountDistinct(names) == n
}

// asAliases returns the values as names, if most vertices have one of their own.
// The others keep the names that they have, after any value that is taken already.
func (a *Attribute) asAliases(present []string) ([]string, bool) {
	n := len(present)
	if 2*len(a.values) <= n {
		return nil, false
	}
	names := a.Column(0, n)
	taken := map[string]bool{}
	for v, name := range names {
		switch {
		case name == "":
			names[v] = present[v]
		case taken[name]:
			names[v] = name + " (" + present[v] + ")"
		}
		taken[name] = true
	}
	return names, 2*len(taken) > n+1 && rowio.CountDistinct(names) == n
}

// Attributes are the vertex attributes of a file, in its order.
type Attributes struct {
	List   []*Attribute
	ByName map[string]*Attribute
	order  int // the vertices that the file lists
}

// Named returns the attribute of that name, and makes it if it is new.
func (as *Attributes) Named(name string) *Attribute {
	a := as.ByName[name]
	if a == nil {
		if as.ByName == nil {
			as.ByName = make(map[string]*Attribute)
		}
		a = &Attribute{Name: name}
		as.ByName[name], as.List = a, append(as.List, a)
	}
	return a
}

// Find prefers the exact name to one in another case, and returns nil for neither.
func (as *Attributes) Find(name string) *Attribute {
	if a := as.ByName[name]; a != nil {
		return a
	}
	if i := slices.IndexFunc(as.List, func(a *Attribute) bool { return strings.EqualFold(a.Name, name) }); i >= 0 {
		return as.List[i]
	}
	return nil
}

func attributeNames(list []*Attribute) []string {
	return rowio.Map(list, func(a *Attribute) string { return a.Name })
}

// Attribute returns each vertex's value of an attribute or, if name is "", of
// the only one that looks like a class.
func (n *Set) Attribute(name string) ([]string, error) {
	if len(n.Attributes.List) == 0 {
		return nil, n.File.Errorf(0, "the graph has no vertex attributes to take labels from; give a table with `labels`")
	}
	a := n.Attributes.Find(name)
	if name == "" {
		var err error
		if a, err = n.classAttribute(); err != nil {
			return nil, err
		}
		n.File.Notef(0, "labels are from the attribute %q", a.Name)
	} else if a == nil {
		return nil, n.File.Errorf(0, "no vertex attribute %q; %s", name, suggest.Hint(name, attributeNames(n.Attributes.List)))
	}
	n.LabelColumn = a.Name
	return a.Column(n.Attributes.order, len(n.Names)), nil
}

func (n *Set) classAttribute() (*Attribute, error) {
	plausible := rowio.Filter(n.Attributes.List, func(a *Attribute) bool {
		classes := rowio.CountDistinct(append(slices.Clip(a.values), a.Fallback))
		return classes >= 2 && classes <= max(2, n.Attributes.order/2) && a.Name != "id"
	})
	switch called := rowio.Prefer(plausible, func(a *Attribute) bool { return heading.Label.Has(a.Name) }); {
	case len(called) == 1:
		return called[0], nil
	case len(plausible) == 0:
		return nil, n.File.Errorf(0, "no vertex attribute looks like a class; give a table with `labels`, or with `label_column` %s", suggest.Hint("", attributeNames(n.Attributes.List)))
	}
	return nil, n.File.Errorf(0, "several vertex attributes could be the labels; with `label_column`, %s", suggest.Hint("", attributeNames(plausible)))
}
