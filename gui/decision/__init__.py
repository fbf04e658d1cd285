"""Weights, and the ranking that they give."""
