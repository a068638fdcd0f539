"""A drawn scene, and what can be asked of it."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._images import numbers_of
from ._library import Error, core, notify
from ._results import PART, Layer, Measurement, Probes, SpacingMetrics, ToneMetrics
from ._scene import Path, Scene, path_of
from ._session import Session
from ._stages import Stages, checked_layers

T = TypeVar("T")


def _probes(columns: dict[str, Any]) -> Probes:
    return Probes(**{**columns, "hit": ~np.isnan(columns["value"]), "part": np.array(columns["part"], dtype=str)})


def _are_same(first: object, second: object) -> bool:
    if isinstance(first, Layer) and isinstance(second, Layer):
        return all(_are_same(getattr(first, own.name), getattr(second, own.name)) for own in fields(Layer))
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_are_same, first, second))
    return bool(np.array_equal(np.asarray(first), np.asarray(second)))


class Figure:
    """A picture, which shows itself in Jupyter. `pixels` is height × width × 4, as RGBA bytes.

    All else is worked out from `scene` when it is asked for, so the scene's files must stay. A figure pickles.
    """

    __module__ = "burin"

    def __init__(self, session: Session, scene: Scene, stages: Stages | None, follows: bool) -> None:
        self.scene = scene
        self._session = session
        self._stages = stages
        self._layers: list[Layer] | None = None
        self.pixels: NDArray[np.uint8]
        self._drawing: core.Drawing | None
        # A film's strokes depend on the frame before, and a stage's on whatever it reads. Neither can be made later.
        at_once = follows or stages is not None
        self.pixels, self._drawing = self._ask(
            lambda own: (own.draw(scene._core, follows), own.strokes(scene._core, follows) if at_once else None)
        )
        if stages is not None and self._drawing is None:
            notify("the style has no strokes, so the stages did not run")
        self._follows = follows

    def _ask(self, job: Callable[[core.Renderer], T]) -> T:
        return self._session.call(job, self._stages)

    def _strokes(self) -> core.Drawing | None:
        if self._drawing is None and not self._follows:
            self._drawing = self._ask(lambda own: own.strokes(self.scene._core, False))
        return self._drawing

    @property
    def layers(self) -> list[Layer]:
        """The strokes. A style such as "volume" has none."""
        if self._layers is None:
            drawing = self._strokes()
            self._layers = [Layer(**layer) for layer in drawing.layers] if drawing else []
        return self._layers

    def _holds_own_layers(self) -> bool:
        """Whether they have been changed, or are all that a pickled frame of a film has kept."""
        if self._layers is None:
            return False
        drawing = self._strokes()
        if drawing is None:
            return bool(self._layers)
        return not _are_same(self._layers, [Layer(**layer) for layer in drawing.layers])

    def save(self, *paths: Path, layers: Sequence[Layer] | None = None) -> None:
        """Writes .png, .svg, .pdf, or .json for the strokes: all of the files, or none.

        With `layers`, or if the figure's own have been changed, those are drawn in every format, with a round pen.
        """
        files = [path_of(path) for path in paths]
        if not files:
            raise Error("name a file to save")
        if layers is None and self._holds_own_layers():
            layers = self._layers
        if layers is None:
            return self._ask(lambda own: own.save(self.scene._core, files, self.pixels, self._drawing))
        drawing = self._drawing or self._ask(lambda own: own.strokes(self.scene._core, False))
        if drawing is None:
            raise Error("the style has no strokes, and so takes no layers")
        drawing.save_with_layers(checked_layers(layers), files, self.pixels.shape[1])

    def resolved(self) -> Scene:
        """The scene with every automatic choice filled in, such as the isovalue and the camera."""
        return Scene._of(self._ask(lambda own: own.resolve(self.scene._core)))

    def image(self, name: str) -> NDArray[np.float32]:
        """One of "depth", "normal", "curvature", "principal", "position", "part", "tone" and "directions"."""
        return self._ask(lambda own: own.image(self.scene._core, str(name)))

    def probe(self, points: ArrayLike, volume: int = 0) -> Probes:
        """The value, and the shape of the isosurface, at n × 3 points in world space."""
        rows = numbers_of(points, "points", 3)
        return _probes(self._ask(lambda own: own.probe(self.scene._core, rows, volume)))

    def probe_pixels(self, pixels: ArrayLike, volume: int = 0) -> Probes:
        """The same under n × 2 pixels, each x and then y."""
        rows = numbers_of(pixels, "pixels", 2).tolist()
        return _probes(self._ask(lambda own: own.probe_pixels(self.scene._core, rows, volume)))

    def parts(self, volume: int = 0) -> NDArray[np.void]:
        """A structured array with each part's name, value, color, visible, volume (mm³), center and mean."""
        return np.array(self._ask(lambda own: own.parts(self.scene._core, volume)), dtype=PART)

    def measure(self, points: ArrayLike, path: str = "straight", volume: int = 0) -> Measurement:
        """The way through n × 3 points: "straight", or over the "surface"."""
        rows = numbers_of(points, "points", 3)
        return Measurement(*self._ask(lambda own: own.measure(self.scene._core, rows, str(path), volume)))

    def export(self, path: Path, *, parts: bool = False, volume: int = 0) -> None:
        """Writes the edited, deformed volume, or its parts as a label map, as .nrrd, .nii or .nii.gz."""
        self._ask(lambda own: own.export(self.scene._core, path_of(path), volume, parts))

    def _repr_png_(self) -> bytes:
        return core.encode_png(self.pixels)

    def __repr__(self) -> str:
        return f"<Figure of {self.pixels.shape[1]}×{self.pixels.shape[0]} pixels>"

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_drawing": None, "_layers": self.layers if self._follows else self._layers}


def measure_spacing(layer: Layer) -> SpacingMetrics:
    """How evenly a layer's strokes lie."""
    return SpacingMetrics(*core.measure_spacing(checked_layers([layer])))


def measure_tone(figure: Figure, sigma: float = 6) -> ToneMetrics:
    """How well a figure, blurred by `sigma` pixels, shows its tone."""
    return ToneMetrics(*core.measure_tone(figure.pixels, figure.image("tone"), sigma))


def measure_stability(before: Figure, after: Figure, sigma: float = 3) -> float:
    """How well the ink stays on the surface between two views: near 1 if it is fixed, and near 0 if drawn afresh."""
    first = before._ask(lambda own: own.depth(before.scene._core))
    second = after._ask(lambda own: own.depth(after.scene._core))
    return core.measure_stability(before.pixels, first, after.pixels, second, sigma)
