"""The experiments of the five papers, a module each. docs/papers.md discusses the results."""
