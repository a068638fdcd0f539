"""Scenes, whose keys only the library knows."""

import json
import os
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._images import Names, is_image, volume_of, voxels_of
from ._library import Error, core

Path = str | os.PathLike[str]


def _plain(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, np.ndarray | np.generic) and np.ndim(value) < 3:
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a {type(value).__name__} cannot stand there")


def _json_of(keys: Mapping[str, Any]) -> str:
    for name, value in keys.items():
        try:
            json.dumps(value, default=_plain, allow_nan=False)
        except (TypeError, ValueError, RecursionError) as error:
            raise Error(f"{name}: {error}") from None
    return json.dumps(dict(keys), default=_plain)


def _is_same(a: Any, b: Any) -> bool:
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(_is_same, a, b))
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return np.array_equal(a, b, equal_nan=True)
    return bool(a == b)


class Scene:
    """What to draw, as a value that never changes. It pickles, with any voxels that it holds.

    `source` is an array, a nibabel or SimpleITK image, the path of a volume or of a scene, a scene as a dict, or a
    Scene. `voxels[i, j, k]` lies at `affine @ [i, j, k, 1]`, in RAS millimetres. Other keywords are the keys of a scene
    or of its first volume. `segmentation` may also be a path, an image, or an array on the scan's grid. `names` maps
    the labels of such an array, or else of the source, to their names.
    """

    __module__ = "burin"
    __slots__ = ("_core",)
    _core: core.Scene

    def __init__(
        self, source: object, *, affine: ArrayLike | None = None, names: Names | Path | None = None, **keys: Any
    ) -> None:
        labels = keys.get("segmentation")
        if isinstance(labels, str | os.PathLike):
            keys["segmentation"] = {"path": labels}
        elif isinstance(labels, Mapping):
            labels = labels.get("path")
            if is_image(labels):
                keys["segmentation"] = {**keys["segmentation"], "path": ""}
        elif is_image(labels):
            keys["segmentation"] = {}
        table = None
        if isinstance(names, str | os.PathLike):
            keys["segmentation"] = {**(keys.get("segmentation") or {}), "names": names}
        elif names is not None:
            if not is_image(source if labels is None else labels):
                raise Error("a dict of names goes in the same call as its label array; for a file, give a table's path")
            table = names

        scan = None
        if is_image(source):
            scan = voxels_of(source, affine)
            scene = core.Scene.open("").with_voxels(0, volume_of(scan, table if labels is None else None))
        else:
            if affine is not None and not is_image(labels):
                raise Error("an affine goes with an array or an image")
            scene = self._open(source)
        if keys:
            scene = scene.with_keys(_json_of(keys))
        if is_image(labels):
            own = voxels_of(labels, affine if scan is None else None)
            if own.affine is None:
                shape, to_world = scene.grid(0)
                if tuple(shape) != own.stored.shape:
                    raise Error(f"the labels' shape is {own.stored.shape} and the scan's {tuple(shape)}")
                own = own._replace(affine=np.array(to_world))
            scene = scene.with_labels(0, volume_of(own, {} if table is None else table))
        scene.check()
        self._core = scene

    @staticmethod
    def _open(source: object) -> core.Scene:
        if isinstance(source, Scene):
            return source._core
        if isinstance(source, Mapping):
            return core.Scene.from_json(_json_of({"version": 1, **source}))
        if isinstance(source, str | os.PathLike):
            return core.Scene.open(path_of(source))
        raise Error(f"expected an array, an image, a path or a scene, not a {type(source).__name__}")

    @classmethod
    def _of(cls, scene: core.Scene) -> Self:
        own = cls.__new__(cls)
        own._core = scene
        return own

    def to_dict(self) -> dict[str, Any]:
        """Every key that is set. Voxels in memory have an empty path."""
        keys: dict[str, Any] = json.loads(self._core.to_json())
        return keys

    def save(self, path: Path) -> None:
        """Writes a scene file, which the command line and the viewer open. Its volumes must be files."""
        self._core.save(path_of(path))

    def __repr__(self) -> str:
        keys = self.to_dict()
        return f"<Scene of {', '.join(volume['path'] or 'an array' for volume in keys['volumes'])} in {keys['style']}>"

    def __eq__(self, other: object) -> bool:
        """Scenes are equal if their keys are, and the voxels that they hold. Files are compared by their paths."""
        return _is_same(self.__getstate__(), other.__getstate__()) if isinstance(other, Scene) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._core.to_json())

    def __getstate__(self) -> tuple[str, list[Any]]:
        return self._core.to_json(), [[own and own.state() for own in pair] for pair in self._core.in_memory()]

    def __setstate__(self, state: tuple[str, list[Any]]) -> None:
        self._core = core.Scene.from_json(state[0])
        for index, (voxels, labels) in enumerate(state[1]):
            if voxels:
                self._core = self._core.with_voxels(index, core.Volume(np.asfortranarray(voxels[0]), *voxels[1:]))
            if labels:
                self._core = self._core.with_labels(index, core.Volume(np.asfortranarray(labels[0]), *labels[1:]))


def path_of(path: object) -> str:
    if not isinstance(path, str | os.PathLike) or not (name := os.fsdecode(path)) or "\0" in name:
        raise Error(f"expected a file's path, not {path!r}")
    return name
