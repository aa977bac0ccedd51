"""One file per Processing algorithm, named after its id."""
