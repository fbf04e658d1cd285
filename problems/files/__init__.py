"""Reading and writing problem files, projects and tables."""
