"""Part III, Selection: scoring models, searching among them, and penalties."""
