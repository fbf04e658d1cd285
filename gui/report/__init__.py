"""The design report: one list of blocks, set as PDF or as HTML. Qt is used only to draw."""
