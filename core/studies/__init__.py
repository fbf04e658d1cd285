"""Comparison studies: every algorithm on every problem, from several seeds."""
