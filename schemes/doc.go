// Package schemes ranks the vertices of a graph by how likely they are to
// belong to a block of interest, given a few seeds whose blocks are known.
//
// Describe the task in a [Problem], pick a [Scheme] and call [Nominate]. The
// zero value of every scheme is ready to use and estimates what it is not
// told. [Auto] is the one to take when in doubt.
//
// [Canonical], [CanonicalSampling], [Likelihood], [Spectral] and
// [ExtendedSpectral] follow Yoder, Chen, Pao, Bridgeford, Levin, Fishkind,
// Priebe and Lyzinski, "Vertex nomination: The canonical sampling and the
// extended spectral nomination schemes". The other schemes are additions.
package schemes
