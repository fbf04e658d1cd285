"""Charts of an outcome, painted on any QPainter, so that the window and the report draw them alike."""
