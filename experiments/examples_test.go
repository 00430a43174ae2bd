package experiments

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestTheExamplesInOtherLanguagesBeatChance(t *testing.T) {
	scipy := []string{"python3", "-c", "import scipy.io"}
	for name, probe := range map[string][]string{"neighbours": scipy, "nearest": scipy, "mclust": {"Rscript", "-e", "library(mclust); library(jsonlite); library(Matrix)"}} {
		t.Run(name, func(t *testing.T) {
			// Debian's packages serve its own Python, which another may hide.
			if probe[0] == "python3" && exec.Command(probe[0], probe[1:]...).Run() != nil {
				t.Setenv("PATH", "/usr/bin"+string(filepath.ListSeparator)+os.Getenv("PATH"))
			}
			if testing.Short() || exec.Command(probe[0], probe[1:]...).Run() != nil {
				t.Skip("it needs", probe)
			}
			p, err := Load(t.Context(), filepath.Join("..", "examples", name+".toml"), LoadOptions{NMC: 2})
			if err != nil {
				t.Fatal(err)
			}
			p.AllowCommands = true
			results := mustRun(t, p, t.TempDir(), RunOptions{Workers: 1})
			for _, row := range p.Rows {
				if r := results.Records(row); r[0].AP+r[1].AP < 2*0.45 { // chance is 0.4
					t.Errorf("%s: average precisions %v and %v; %s", row, r[0].AP, r[1].AP, r[0].Error)
				}
			}
		})
	}
}
