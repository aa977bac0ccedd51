"""The `sitesupply` command."""
