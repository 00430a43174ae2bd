package experiments

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/configs"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// extend merges into the tree the built-in config that its key `extends` names, and returns
// that name. The tree's tables follow those of the base, and its other keys replace them.
func extend(tree settings.Table) (string, error) {
	if tree["extends"] == nil {
		return "", nil
	}
	name, ok := tree["extends"].(string)
	if !ok {
		return "", errors.New("`extends` must be the name of one built-in config, in quotes")
	}
	text, err := configs.Text(name)
	if err != nil {
		return "", fmt.Errorf("`extends`: %w", err)
	}
	base, err := settings.Read(bytes.NewReader(text), name)
	if err != nil {
		return "", err
	}
	delete(tree, "extends")
	delete(base, "name") // so that the results get a folder of their own
	for key, inherited := range base {
		first, _ := inherited.([]any)
		if own, isList := tree[key].([]any); isList && key != "metrics" {
			tree[key] = slices.Concat(first, own)
		} else if tree[key] == nil {
			tree[key] = inherited
		}
	}
	return name, nil
}
