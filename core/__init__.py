"""Optimization and decision making on arrays. Knows nothing of files, trusses or Qt."""
