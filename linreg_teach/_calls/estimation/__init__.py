"""The calls of Part I, Estimation."""
