"""The Compare tab: how a project's runs went, and studies of several algorithms."""
