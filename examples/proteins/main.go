// Command proteins writes the simulated data set of docs/your-graph.md into a folder.
//
//	go run ./examples/proteins FOLDER
//
// It has 1000 proteins in 20 modules of equal size, and the first module is the pathway to find.
// Two networks are drawn from stochastic block models. Only one of them depends on the modules.
// Nothing in it is real, and the files are the same on every run.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

const (
	proteins   = 1000
	moduleSize = 50
	seeds      = 8
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./examples/proteins FOLDER")
	}
	folder := os.Args[1]
	if err := os.MkdirAll(folder, 0o777); err != nil {
		log.Fatal(err)
	}
	for name, lines := range simulate(rand.New(rand.NewPCG(1, 1))) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// simulate returns the lines of each file.
func simulate(rng *rand.Rand) map[string][]string {
	// The modules are assigned at random, so that neither an id nor a symbol reveals them.
	module, symbols := rng.Perm(proteins), rng.Perm(proteins)
	for v := range module {
		module[v] /= moduleSize
	}
	names := []string{"protein,symbol"}
	pathway := []string(nil)
	terms := []string{"gene,term"}
	annotated := map[int]int{}
	for v, number := range symbols {
		symbol := fmt.Sprintf("SIM%d", number+1)
		names = append(names, id(v)+","+symbol)
		if module[v] == 0 {
			pathway = append(pathway, symbol)
		}
		annotated[module[v]]++
		if module[v] < 3 && annotated[module[v]] <= 2*seeds {
			terms = append(terms, fmt.Sprint(symbol, ",pathway", module[v]+1))
		}
	}
	rng.Shuffle(len(pathway), func(i, j int) { pathway[i], pathway[j] = pathway[j], pathway[i] })
	return map[string][]string{
		"binding.csv":      edges(rng, module, 0.065, 0.003),
		"coexpression.csv": edges(rng, module, 0.02, 0.02),
		"names.csv":        names,
		"seeds.txt":        pathway[:seeds],
		"terms.csv":        terms,
		"pathway.txt":      pathway,
	}
}

// edges joins two proteins with one probability within a module, and with another between modules.
func edges(rng *rand.Rand, module []int, within, between float64) []string {
	lines := []string{"protein1,protein2"}
	for u := range module {
		for v := u + 1; v < len(module); v++ {
			probability := between
			if module[u] == module[v] {
				probability = within
			}
			if rng.Float64() < probability {
				lines = append(lines, id(u)+","+id(v))
			}
		}
	}
	return lines
}

func id(v int) string { return fmt.Sprintf("P%04d", v+1) }
