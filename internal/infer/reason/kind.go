// Package reason puts into words the evidence that raised a vertex in a list.
package reason

// Kind is a kind of evidence.
type Kind int

// The kinds. Those from Weight on need more than the simple graph.
const (
	None         Kind = iota
	Links             // paths from the target's seeds
	Block             // a block model
	Position          // likeness to the seeds in an embedding of the graph
	Degree            // which may count either way
	Weight            // heavy or light edges
	Direction         // arcs in and out
	Flow              // likeness to the seeds as a sender and a receiver
	Attribute         // the vertex's own
	Surroundings      // the attributes of the vertex and its neighbours
	Kinds             // their number
)
