"""Problems written as formulas. A formula is data: it is parsed here and never run as code."""
