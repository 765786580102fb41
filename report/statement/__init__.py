"""Makes the owners' statements: their words, tables and maps, on the office's template."""
