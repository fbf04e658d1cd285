"""Pin-jointed plane and space trusses, sized by the areas of their member groups."""
