"""The calls of Part IV, Diagnostics."""
