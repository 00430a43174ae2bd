package experiments

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// scenarioPoints returns the points of a scenario's sweep, and the keys that tell them apart.
// The whole table has the lists of those keys.
//
// The key along either lists the keys whose lists are paired, or, as for a scheme, is a
// table with one new key, with which all lists are paired.
func scenarioPoints(s section, log io.Writer) (whole settings.Table, points []settings.Table, keys []string, err error) {
	whole = maps.Clone(s.table)
	delete(whole, "along")
	sweeps, err := settings.Sweeps(whole, s.programKeys(), s.sweepable()...)
	if err != nil {
		return nil, nil, nil, err
	}
	var paired []string
	switch along := s.table["along"].(type) {
	case nil:
	case settings.Table:
		axis, values, err := axisOf(s.table)
		if err != nil {
			return nil, nil, nil, err
		}
		whole[axis] = values
		sweeps = slices.Insert(sweeps, 0, settings.Sweep{Key: axis, Values: values})
		for _, sweep := range sweeps {
			paired = append(paired, sweep.Key)
		}
	default:
		var keys scenarioKeys
		if err := settings.Decode(settings.Table{"along": along}, &keys); err != nil {
			return nil, nil, nil, err
		}
		paired = keys.Along
	}
	if points, keys, err = settings.Grid(whole, sweeps, paired); err != nil {
		return nil, nil, nil, err
	}
	warnOfFileGrid(log, s, keys)
	return whole, points, keys, nil
}

// axisOf returns the one key of a table's along, and its values.
func axisOf(t settings.Table) (key string, values []any, err error) {
	axis, _ := t["along"].(settings.Table)
	keys := slices.Collect(maps.Keys(axis))
	if len(keys) != 1 || t[keys[0]] != nil {
		return "", nil, errors.New("along: give one key that the table does not set, as in along = {dim = [2, 3]}")
	}
	values, _ = axis[keys[0]].([]any)
	if len(values) == 0 {
		return "", nil, fmt.Errorf("along: %s needs a list of values", keys[0])
	}
	return keys[0], values, nil
}

// warnOfFileGrid warns if each of several graphs meets each of several other files.
func warnOfFileGrid(log io.Writer, s section, swept []string) {
	graphKeys := []string{"graph", "layers", "dataset"}
	files := slices.DeleteFunc(slices.Clone(swept), func(key string) bool {
		return !slices.Contains(graphKeys, key) && !slices.Contains(study.PathKeys(), key)
	})
	if len(files) > 1 && !s.startsProgram() && slices.ContainsFunc(files, func(key string) bool { return slices.Contains(graphKeys, key) }) {
		message.Tell(log, message.Setting.Warnf("scenario %q runs every combination of its lists %s, so each graph also meets the files of the others; "+
			"to pair them element by element, add along = [\"%s\"]", s.name(), strings.Join(files, " and "), strings.Join(files, `", "`)))
	}
}

// along returns the points of a scheme whose lists are paired with the key that the
// table "along" gives, and so lie beside another scheme's. That key joins the table.
func along(t settings.Table) (whole settings.Table, points []settings.Table, keys []string, err error) {
	axis, values, err := axisOf(t)
	if err != nil {
		return nil, nil, nil, err
	}
	whole = maps.Clone(t)
	whole[axis] = values
	lists := settings.Table{}
	for key, value := range whole {
		if _, isList := value.([]any); isList && key != "scenarios" && key != "run" {
			lists[key] = value
		}
	}
	points, err = inStep(lists, len(values))
	for i, point := range points {
		points[i] = maps.Clone(whole)
		maps.Copy(points[i], point)
	}
	return whole, points, []string{axis}, err
}
