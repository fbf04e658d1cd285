"""Problems, and the files that hold them, their runs and their designs."""
