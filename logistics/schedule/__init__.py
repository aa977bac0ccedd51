"""Activities, their links to elements, and delays."""
