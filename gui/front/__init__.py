"""The Front tab: the plot, and the selected design."""
