package policyfile

// The limits keep the work that a file can cause in proportion to its size.
// docs/policy-files.md states them.
const (
	maxSize  = 1 << 20
	maxDepth = 64
	// maxName bounds keys and ids, which are repeated in every key of Policy.Locations below them.
	maxName = 256
	// maxAliasValues and maxAliasText bound what aliases add to a file.
	maxAliasValues = 100_000
	maxAliasText   = 4 << 20
	maxFaults      = 100
)
