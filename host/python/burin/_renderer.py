"""The ways to draw."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._figure import Figure
from ._library import Error
from ._scene import Scene
from ._session import Session, shared_session
from ._stages import Stages


def _scene_of(source: object, keys: dict[str, Any]) -> Scene:
    return source if isinstance(source, Scene) and not keys else Scene(source, **keys)


def _fresh(stages: Stages | None) -> Stages | None:
    """A copy counts as other stages, so that its functions run again even for the same scene."""
    if not (stages is None or isinstance(stages, Stages)):
        raise Error("stages must be a burin.Stages")
    return stages and replace(stages)


def render(
    source: object, *, stages: Stages | None = None, backend: str = "auto", threads: int = 0, **keys: Any
) -> Figure:
    """Draws an array, a nibabel or SimpleITK image, a path, or a scene. The keywords are those of Scene.

    Each thread keeps its last scan, so drawing that again is quick.
    """
    return Figure(shared_session(backend, threads), _scene_of(source, keys), _fresh(stages), False)


class Renderer:
    """Draws on one back end: "auto", "cuda" or "cpu". It keeps the last scan, and redoes only what a change outdates.

    Threads that share one take turns. With `timed`, it times each kernel.
    """

    __module__ = "burin"

    def __init__(self, backend: str = "auto", threads: int = 0, *, timed: bool = False) -> None:
        self._session = Session(backend, threads)
        self._session.call(lambda own: own.time_kernels(bool(timed)))

    @property
    def backend(self) -> str:
        """Either "cuda" or "cpu"."""
        return self._session.call(lambda own: own.backend())

    def render(self, source: object, *, stages: Stages | None = None, follows: bool = False, **keys: Any) -> Figure:
        """As burin.render(). In a frame that `follows` the last one, the strokes stay put on the surface."""
        return Figure(self._session, _scene_of(source, keys), _fresh(stages), bool(follows))

    def cameras(self, source: object, frames: int, **keys: Any) -> list[dict[str, Any]]:
        """Those of a full turn, as values for the key `camera`."""
        scene = _scene_of(source, keys)
        views = self._session.call(lambda own: own.turntable(scene._core, frames))
        return [Scene._of(view).to_dict()["camera"] for view in views]

    def turntable(self, source: object, frames: int, *, stages: Stages | None = None, **keys: Any) -> Iterator[Figure]:
        """The frames of a full turn, each following the one before."""
        scene = _scene_of(source, keys)
        for index, camera in enumerate(self.cameras(scene, frames)):
            yield self.render(scene, camera=camera, stages=stages, follows=index > 0)

    def timings(self) -> NDArray[np.void]:
        """A structured array with each kernel's name, calls and ms since the last call, the costliest first."""
        rows = self._session.call(lambda own: own.timings())
        return np.array(rows, dtype=[("name", object), ("calls", np.int64), ("ms", np.float64)])
