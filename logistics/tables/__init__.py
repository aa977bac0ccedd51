"""The tables that users give and get: their declarations, and reading them as typed."""
