"""The calls of Part V, Remedies."""
