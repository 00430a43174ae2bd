// Package experiments turns a TOML config into a plan, and a plan into one
// stored record for each replicate and scheme.
//
// [Load] reads and checks a config, [Plan.Run] computes what a results folder
// lacks, and [Open] reads the folder for the report package.
//
// Every random stream is derived from the config's seed, the scenario's name,
// the replicate and the stream's purpose. So all schemes see the same graphs,
// and no result depends on the worker count, on sharding or on the other
// schemes of the config. Only rows tied to the clock are exempt.
package experiments

// maxNMC is the most replicates of a row.
const maxNMC = 10_000_000
