// Tasks measures auto on a folder of real tasks, as docs/choosing.md reports.
//
// Usage:
//
//	tasks [-plot FILE.png] FOLDER [TASK...]
//	tasks -sets [-every N] FOLDER
//	tasks -rounds FOLDER [TASK...]
//	tasks -layers [-merged] FOLDER [TASK...]
//
// In the first form, FOLDER/README.md has a Markdown table whose rows start with a
// task and its target. Each task is a folder
// with edges.csv, labels.csv, seeds-*.csv and perhaps attributes.*. Tasks prints auto's
// MAP and calibration on each, and can draw a reliability diagram of its probabilities.
//
// In the second, FOLDER has edges.csv, and sets split between known.gmt and hidden.gmt.
// Tasks prints the recall of the hidden members, and how many sets pass without a
// warning once each member is swapped for a random vertex of like degree.
//
// The third runs the tasks of the first in rounds, and then the task places from one seed.
// The fourth measures the tasks that have layers, whose files layers.go names.
package main

import (
	"context"
	"flag"
	"log"
	"os"

	"github.com/vertexnom/vertexnom/schemes"
)

func main() {
	log.SetFlags(0)
	plot := flag.String("plot", "", "write the reliability diagram to this PNG `file`")
	sets := flag.Bool("sets", false, "the folder has sets in place of tasks")
	every := flag.Int("every", 1, "with -sets, take only each `N`th set")
	layers := flag.Bool("layers", false, "measure the tasks that have layers")
	merged := flag.Bool("merged", false, "with -layers, ignore the layers")
	rounds := flag.Bool("rounds", false, "measure nomination in rounds")
	flag.Parse()
	var err error
	switch {
	case flag.NArg() == 0 || *every < 1:
		log.Fatal("usage: tasks [FLAGS] FOLDER [TASK...]; see go doc ./tools/tasks")
	case *rounds:
		err = measureRounds(context.Background(), os.Stdout, flag.Arg(0), flag.Args()[1:])
	case *layers:
		err = measureLayers(context.Background(), os.Stdout, schemes.Auto{IgnoreLayers: *merged}, flag.Arg(0), flag.Args()[1:])
	case *sets:
		err = measureSets(context.Background(), os.Stdout, flag.Arg(0), *every)
	default:
		err = measureTasks(context.Background(), os.Stdout, flag.Arg(0), flag.Args()[1:], *plot)
	}
	if err != nil {
		log.Fatal(err)
	}
}
