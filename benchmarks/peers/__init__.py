"""Other solvers, each with a `solve` that gives a Plan. They need the `peers` group."""
