"""What planners see: the panel, dialogs, layer styles and icons."""
