"""The calls of Part III, Selection."""
