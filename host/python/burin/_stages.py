"""Python functions in the place of the drawing's stages."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Error
from ._results import Layer

Image = NDArray[np.float32]

_CHANGEABLE = ("silhouette", "crease", "across", "darkness", "direction", "ink")
_NO_SURFACE_DEPTH = 5e17


class StageCamera(NamedTuple):
    """View space has x to the right, y down and z away from the eye. `axes` has those three as rows, in world space."""

    eye: list[float]
    axes: list[list[float]]
    middle: list[float]
    pixel_at_eye: float
    pixel_per_depth: float

    def pixel_side_mm(self, depth: ArrayLike) -> NDArray[np.float64]:
        """The side of a pixel at each depth."""
        return self.pixel_at_eye + self.pixel_per_depth * np.asarray(depth, dtype=np.float64)

    def pixel_from_world(self, points: ArrayLike) -> NDArray[np.float64]:
        """The x and y of points whose last axis has three numbers. A pixel's centre is at a half."""
        seen = (np.asarray(points, dtype=np.float64) - self.eye) @ np.transpose(self.axes)
        return np.asarray(seen[..., :2] / self.pixel_side_mm(seen[..., 2:]) + self.middle, dtype=np.float64)


@dataclass(eq=False, repr=False, slots=True)
class StageImages:
    """One surface's images, each height × width, or × channels. One that no earlier stage has made is None."""

    depth: Image
    normal: Image
    curvature: Image
    principal: Image
    position: Image
    part: NDArray[np.int32]
    silhouette: Image
    crease: Image
    across: Image
    darkness: Image
    direction: Image
    ink: Image
    camera: StageCamera
    surface: int
    _volume: Callable[[], tuple[Image, list[list[float]]]]

    def __post_init__(self) -> None:
        self.camera = StageCamera(*self.camera)

    @property
    def seen(self) -> NDArray[np.bool_]:
        """The pixels that show the surface."""
        return self.depth < _NO_SURFACE_DEPTH

    def volume(self) -> tuple[Image, NDArray[np.float64]]:
        """The edited, deformed volume's values by i, j and k, and their affine."""
        values, to_voxel = self._volume()
        return values, np.linalg.inv(np.array([*to_voxel, [0, 0, 0, 1]])).astype(np.float64)


@dataclass(frozen=True)
class Stages:
    """Functions that are called for each surface, in the order of these fields. docs/research.md says what each does.

    Four change their images in place. `seeds` gets the darkness and an empty layer, and returns n × 2 pixels. `strokes`
    changes its list of layers, or returns a new one.
    """

    contours: Callable[[StageImages], None] | None = None
    tone: Callable[[StageImages], None] | None = None
    flow: Callable[[StageImages], None] | None = None
    seeds: Callable[[Image, Layer], ArrayLike] | None = None
    ink: Callable[[StageImages], None] | None = None
    strokes: Callable[[StageImages, list[Layer]], list[Layer] | None] | None = None

    def __post_init__(self) -> None:
        for stage in fields(self):
            if not (getattr(self, stage.name) is None or callable(getattr(self, stage.name))):
                raise Error(f"the stage {stage.name} must be a function")

    # The library calls these three.

    def _change_images(self, stage: str, members: dict[str, Any]) -> None:
        images = StageImages(**members)
        if getattr(self, stage)(images) is not None:
            raise Error(f"the stage {stage} must change its images in place, and return None")
        for name in _CHANGEABLE:
            if members[name] is not None and getattr(images, name) is not members[name]:
                members[name][...] = getattr(images, name)

    def _give_seeds(self, darkness: Image, layers: list[dict[str, Any]]) -> ArrayLike:
        assert self.seeds
        return self.seeds(darkness, Layer(**layers[0]))

    def _change_strokes(self, members: dict[str, Any], given: list[dict[str, Any]]) -> list[Layer]:
        assert self.strokes
        layers = [Layer(**layer) for layer in given]
        returned = self.strokes(StageImages(**members), layers)
        return checked_layers(layers if returned is None else returned)


def checked_layers(layers: object) -> list[Layer]:
    if not isinstance(layers, list | tuple) or not all(isinstance(layer, Layer) for layer in layers):
        raise Error("expected a list of burin.Layer")
    return list(layers)
