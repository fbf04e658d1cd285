"""Trusses drawn with QPainter. OpenGL is avoided: it fails on virtual machines and remote desktops."""
