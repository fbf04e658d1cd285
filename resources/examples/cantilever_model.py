"""The model of cantilever-model.toml: a tapered cantilever with a load at its tip, in N and mm."""

LENGTH, LOAD, MODULUS = 2000, 10_000, 210_000
SLICES = 200


def evaluate(width: float, root_depth: float, tip_depth: float) -> dict[str, float]:
    """Takes the variables by name, and returns the outputs that the problem file lists."""
    step = LENGTH / SLICES
    deflection = stress = 0.0
    for number in range(1, SLICES + 1):
        middle, end = (number - 0.5) * step, number * step  # Distances from the tip.
        depth, end_depth = (tip_depth + (root_depth - tip_depth) * x / LENGTH for x in (middle, end))
        deflection += LOAD * middle**2 * step / (MODULUS * width * depth**3 / 12)
        stress = max(stress, 6 * LOAD * end / (width * end_depth**2))
    return {"deflection": deflection, "stress": stress}
