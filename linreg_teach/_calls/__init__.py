"""A file for each call, which checks the input, runs the mathematics and labels it.

A file whose name starts with an underscore holds what several calls share, or a part of
a long one.
"""
