"""What a figure gives back."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

PART = np.dtype(
    [
        ("name", object),
        ("value", np.int64),
        ("color", np.float64, 3),
        ("visible", bool),
        ("volume", np.float64),
        ("center", np.float64, 3),
        ("mean", np.float64),
    ]
)


@dataclass(eq=False, slots=True)
class Layer:
    """Strokes of one kind: "hatch", "cross", "contour" or "stipple".

    Each stroke is n × 3: x, y and the width, in pixels. One point is a dot. `opacities` has one for each stroke, or is
    None if all are opaque.
    """

    kind: str = "hatch"
    strokes: list[NDArray[np.float32]] = field(default_factory=list)
    spacing: float = 0.0
    color: tuple[float, float, float] = (0.0, 0.0, 0.0)
    opacities: NDArray[np.float32] | None = None
    surface: int = 0
    part: str = ""

    def __repr__(self) -> str:
        return f"<Layer {self.kind}{f' of {self.part}' if self.part else ''}: {len(self.strokes)} strokes>"


class Probes(NamedTuple):
    """A row for each point. Curvatures are in 1/mm, with k1 ≥ k2. A pixel that shows nothing has NaN."""

    hit: NDArray[np.bool_]
    position: Floats
    value: Floats
    normal: Floats
    k1: Floats
    k2: Floats
    dir1: Floats
    dir2: Floats
    part: NDArray[np.str_]


class Measurement(NamedTuple):
    """A path in millimetres: all of it, the points asked for, the lengths between those, and the angles at them."""

    length: float
    points: Floats
    corners: Floats
    lengths: Floats
    angles: Floats


class SpacingMetrics(NamedTuple):
    """The median distance to the nearest other stroke, in pixels, and its standard deviation over its mean."""

    median: float
    deviation: float


class ToneMetrics(NamedTuple):
    """The mean and the RMS difference from the tone, and the latter after the best change of contrast."""

    bias: float
    rms: float
    residual: float
