"""The calls of Part II, Inference."""
