"""The plugin life cycle, its Processing provider, and the install of missing packages."""
