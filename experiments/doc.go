// Package experiments turns a TOML config into a plan, and a plan into one
// stored record for each replicate and scheme.
//
// [Load] reads and checks a config, [Plan.Run] computes what a results folder
// lacks, and [Open] reads the folder for the report package.
//
// Every random stream is derived from the config's seed, the scenario's name,
// the replicate and the stream's purpose. So all schemes see the same graphs,
// and no result depends on the worker count, on sharding or on the other
// schemes of the config. Only rows tied to the clock are exempt. The points of a sweep
// share their random numbers, which makes their differences more precise.
//
// # Noise
//
// Seeds are picked on the true graph, and each layer gets its own noise. A false edge copies the directions and weights
// of a random true one. Wrong seeds are not scored, and a seed that they replace becomes a target to find, unless a test
// set or a fold names the targets. A scheme that is told the true parameters gets the Λ of the noisy graph, or of the
// union of the layers, and sizes that count the wrong seeds in the target. On a real graph these come from the
// whole graph, so every vertex needs a label.
//
// # Fixed seeds
//
// A scheme ranks the whole graph, and is not told which vertices will be scored. Those in neither part of a split
// are neither seeds nor scored. Each split needs a seed of the target, and test vertices in and outside it. The folds
// of leave-one-out run in a random order, so a shorter run is a random sample of them. A set with one member is
// skipped, and a member that is no candidate serves only as a seed.
//
// # Rounds
//
// A check reveals as much of a vertex's class as a seed would. The list that is scored has the checked vertices in
// the order of checking, and then the rest of the last list. The time covers all rounds, with the work that depends only
// on the graph counted once. The steps of a chain apply to each round.
//
// # Equal time and equal precision
//
// At equal time, the chain of each replicate gets the time that the other scheme took on it, where the paper used the
// mean time. At equal precision, it is scored at checkpoints about 10% apart, each of which discards its first half unless
// burn_in is set. The report takes the first at which the chain's MAP reaches the other scheme's.
package experiments

// maxNMC is the most replicates of a row.
const maxNMC = 10_000_000
