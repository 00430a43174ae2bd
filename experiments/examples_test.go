package experiments

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestTheExamplesInOtherLanguagesBeatChance(t *testing.T) {
	scipy := []string{"python3", "-c", "import scipy.io"}
	r := []string{"Rscript", "-e", "library(mclust); library(jsonlite); library(Matrix)"}
	for name, probe := range map[string][]string{"neighbours": scipy, "nearest": scipy, "rdpg": scipy, "mclust": r, "adversary": r} {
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
				r := results.Records(row)
				chance := float64(r[0].Targets) / float64(r[0].Listed)
				// The adversary is meant to defeat the spectral scheme.
				defeated := name == "adversary" && row.Method == "extended-spectral"
				if r[0].Status != OK || r[0].AP+r[1].AP < 2*(chance+0.05) && !defeated {
					t.Errorf("%s: average precisions %v and %v; %s", row, r[0].AP, r[1].AP, r[0].Error)
				}
			}
		})
	}
}
