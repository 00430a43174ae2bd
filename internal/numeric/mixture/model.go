package mixture

import (
	"context"
	"slices"
	"strings"
)

// model constrains the covariances Σₖ = λₖUₖDₖUₖᵀ. The letters of its name say
// whether the volume λ, the shape D and the orientation U are Equal across
// components, Variable, or the Identity; X marks a form for one component.
// See Celeux and Govaert (1995), "Gaussian parsimonious clustering models".
type model struct {
	name string
	// newEstimator returns an estimator for one run of EM. It may remember its
	// last answer, to start from there.
	newEstimator func() estimator
}

// estimator sets the groups' covariances to maximise −Σₖ nₖ log|Σₖ| + tr(WₖΣₖ⁻¹).
type estimator func(ctx context.Context, groups []group) error

func stateless(e estimator) func() estimator { return func() estimator { return e } }

// models is in the order of the paper's Table 1.
var models = []*model{
	{"E", alongAxes(equalSpheres)},
	{"V", alongAxes(freeSpheres)},
	{"X", alongAxes(equalSpheres)},
	{"EII", alongAxes(equalSpheres)},
	{"VII", alongAxes(freeSpheres)},
	{"EEI", alongAxes(equalVariances)},
	{"VEI", alongAxes(equalShapes)},
	{"EVI", alongAxes(equalVolumes)},
	{"VVI", alongAxes(freeVariances)},
	{"EEE", stateless(pooled)},
	{"EVE", alongSharedAxes(equalVolumes)},
	{"VEE", proportional},
	{"VVE", alongSharedAxes(freeVariances)},
	{"EEV", alongOwnAxes(equalVariances)},
	{"VEV", alongOwnAxes(equalShapes)},
	{"EVV", alongOwnAxes(equalVolumes)},
	{"VVV", stateless(unconstrained)},
	{"XII", alongAxes(equalSpheres)},
	{"XXI", alongAxes(equalVariances)},
	{"XXX", stateless(pooled)},
}

// Names lists the covariance models.
func Names() []string {
	names := make([]string, len(models))
	for i, m := range models {
		names[i] = m.name
	}
	return names
}

// lookup returns nil if there is no such model.
func lookup(name string) *model {
	if i := slices.IndexFunc(models, func(m *model) bool { return m.name == name }); i >= 0 {
		return models[i]
	}
	return nil
}

func (m *model) single() bool { return m.name[0] == 'X' }

func (m *model) axisAligned() bool { return len(m.name) == 1 || m.name[2] == 'I' }

// shared reports whether all components have the same covariance.
func (m *model) shared() bool { return !strings.Contains(m.name, "V") }

// rowEnd returns the column from which row i of a covariance is zero.
func (m *model) rowEnd(i, dim int) int {
	if m.axisAligned() {
		return i + 1
	}
	return dim
}

// formFor returns what m comes to with that dimension and number of components,
// or nil if it does not apply.
func (m *model) formFor(dim, components int) *model {
	if m.single() && components > 1 || len(m.name) == 1 && dim > 1 {
		return nil
	}
	name := m.name
	if dim == 1 {
		name = name[:1]
	}
	if components == 1 {
		name = strings.NewReplacer("E", "X", "V", "X").Replace(name)
	}
	return lookup(name)
}

// detail says which features tell the components apart. A shared covariance
// gives each the same quadratic term, which cancels from the posterior.
func (m *model) detail() detail {
	switch {
	case m.shared():
		return linear
	case m.axisAligned():
		return diagonal
	}
	return full
}

// parameters returns the number of free parameters in the covariances.
func (m *model) parameters(dim, components int) int {
	each := [...]int{1, dim - 1, dim * (dim - 1) / 2}
	var count int
	for i, letter := range m.name {
		switch letter {
		case 'E', 'X':
			count += each[i]
		case 'V':
			count += components * each[i]
		}
	}
	return count
}
