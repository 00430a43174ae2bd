package graphio

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// attribute holds only the values that a file gives, so that many attributes
// of few vertices each cost no more than the file's length.
type attribute struct {
	name     string
	fallback string
	vertices []int32
	values   []string
}

func (a *attribute) set(v int, value string) {
	a.vertices, a.values = append(a.vertices, int32(v)), append(a.values, strings.TrimSpace(value))
}

// column returns the values of n vertices, of which the file lists the first listed.
func (a *attribute) column(listed, n int) []string {
	column := make([]string, n)
	for v := range listed {
		column[v] = a.fallback
	}
	for i, v := range a.vertices {
		column[v] = a.values[i]
	}
	return column
}

// asNames returns the values if all n vertices have one and no two are equal.
func (a *attribute) asNames(n int) ([]string, bool) {
	if len(a.values) < n {
		return nil, false
	}
	names := a.column(n, n)
	return names, countDistinct(names) == n
}

// countDistinct ignores empty values.
func countDistinct(values []string) int {
	seen := make(map[string]struct{})
	for _, value := range values {
		seen[value] = struct{}{}
	}
	delete(seen, "")
	return len(seen)
}

// attributes are the vertex attributes of a file, in its order.
type attributes struct {
	list   []*attribute
	byName map[string]*attribute
	order  int // the vertices that the file lists
}

// named returns the attribute of that name, and makes it if it is new.
func (as *attributes) named(name string) *attribute {
	a := as.byName[name]
	if a == nil {
		if as.byName == nil {
			as.byName = make(map[string]*attribute)
		}
		a = &attribute{name: name}
		as.byName[name], as.list = a, append(as.list, a)
	}
	return a
}

// find prefers the exact name to one in another case, and returns nil for neither.
func (as *attributes) find(name string) *attribute {
	if a := as.byName[name]; a != nil {
		return a
	}
	if i := slices.IndexFunc(as.list, func(a *attribute) bool { return strings.EqualFold(a.name, name) }); i >= 0 {
		return as.list[i]
	}
	return nil
}

func attributeNames(list []*attribute) []string {
	names := make([]string, len(list))
	for i, a := range list {
		names[i] = a.name
	}
	return names
}

// chooseNames replaces the ids in b.names by the attribute that names the
// vertices, if there is one. The ids stay as the attribute "id".
func (b *builder) chooseNames() error {
	n, want := len(b.names), b.opt.NameAttribute
	b.attributes.order = n
	if len(b.attributes.list) > 0 && b.attributes.byName["id"] == nil {
		ids := b.attributes.named("id")
		for v, id := range b.names {
			ids.set(v, id)
		}
	}
	candidates := []string{"name", "label"}
	if strings.EqualFold(want, "id") {
		return nil
	} else if want != "" {
		candidates = []string{want}
	}
	for _, name := range candidates {
		a := b.attributes.find(name)
		if a == nil {
			continue
		}
		if names, ok := a.asNames(n); ok {
			b.names, b.numbered = names, b.numbered && slices.Equal(names, b.names)
			return nil
		}
		if want != "" {
			return b.errorf(0, "the attribute %q cannot name the vertices: it has %d distinct values for %d vertices", want, countDistinct(a.values), n)
		}
		if 2*countDistinct(a.values) > n {
			b.notef(0, "the attribute %q is missing or repeated for some vertices, so it does not name them", a.name)
		}
	}
	if want != "" {
		return b.errorf(0, "no vertex attribute %q to name the vertices; %s", want, suggest.Hint(want, attributeNames(b.attributes.list)))
	}
	return nil
}

// Attribute returns each vertex's value of a GML or GraphML attribute or a
// Pajek partition, with "" where it has none. If name is "", it takes the only
// attribute that looks like a class, and fails with a list if there are several.
func (n *Network) Attribute(name string) ([]string, error) {
	if len(n.attributes.list) == 0 {
		return nil, n.file.errorf(0, "the graph has no vertex attributes to take labels from; give a table with --labels")
	}
	a := n.attributes.find(name)
	if name == "" {
		var err error
		if a, err = n.classAttribute(); err != nil {
			return nil, err
		}
		n.file.notef(0, "labels are from the attribute %q", a.name)
	} else if a == nil {
		return nil, n.file.errorf(0, "no vertex attribute %q; %s", name, suggest.Hint(name, attributeNames(n.attributes.list)))
	}
	return a.column(n.attributes.order, len(n.Names)), nil
}

func (n *Network) classAttribute() (*attribute, error) {
	var plausible, called []*attribute
	for _, a := range n.attributes.list {
		classes := countDistinct(append(slices.Clip(a.values), a.fallback))
		if classes < 2 || classes > max(2, n.attributes.order/2) || a.name == "id" {
			continue
		}
		plausible = append(plausible, a)
		if labelWords.has(a.name) {
			called = append(called, a)
		}
	}
	switch {
	case len(plausible) == 1:
		return plausible[0], nil
	case len(called) == 1:
		return called[0], nil
	case len(plausible) == 0:
		return nil, n.file.errorf(0, "no vertex attribute looks like a class; give a table with --labels, or with --label-column %s", suggest.Hint("", attributeNames(n.attributes.list)))
	}
	return nil, n.file.errorf(0, "several vertex attributes could be the labels; with --label-column, %s", suggest.Hint("", attributeNames(plausible)))
}
