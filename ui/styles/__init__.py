"""Layer styles. Each is a function that takes a layer and changes how it is drawn."""
