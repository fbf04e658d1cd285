"""The Model tab: a problem as tables beside a live preview."""
