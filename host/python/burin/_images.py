"""NumPy arrays, and nibabel's and SimpleITK's images, as volumes. Neither library is imported unless it is in use."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Error, core, notify

# A label's name, or its name and its colour.
Names = Mapping[int, str | tuple[str, Sequence[float]]]

_MM_IN = {"meter": 1000.0, "micron": 0.001}


class Voxels(NamedTuple):
    """Stored numbers by i, j and k. The affine is None if the source has none."""

    stored: NDArray[Any]
    affine: NDArray[np.float64] | None = None
    slope: float = 1.0
    intercept: float = 0.0


def _is_a(source: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(source, getattr(sys.modules[module], name))


def is_image(source: object) -> bool:
    return (
        _is_a(source, "nibabel.spatialimages", "SpatialImage")
        or _is_a(source, "SimpleITK", "Image")
        or hasattr(source, "__array__")
    )


def _from_nibabel(image: Any) -> Voxels:
    affine = None if image.affine is None else np.array(image.affine, dtype=float)
    if affine is not None and hasattr(image.header, "get_xyzt_units"):
        affine[:3] *= _MM_IN.get(image.header.get_xyzt_units()[0], 1.0)
    # The file's own numbers take less memory than scaled ones, and give the same picture as the file does.
    if _is_a(image.dataobj, "nibabel.arrayproxy", "ArrayProxy") and hasattr(image.dataobj, "slope"):
        return Voxels(image.dataobj.get_unscaled(), affine, float(image.dataobj.slope), float(image.dataobj.inter))
    return Voxels(np.asanyarray(image.dataobj), affine)


def _from_simpleitk(image: Any) -> Voxels:
    if image.GetDimension() != 3 or image.GetNumberOfComponentsPerPixel() != 1:
        raise Error("a SimpleITK image must have three dimensions, and one number for each voxel")
    in_lps = np.eye(4)
    in_lps[:3, :3] = np.reshape(image.GetDirection(), (3, 3)) * image.GetSpacing()
    in_lps[:3, 3] = image.GetOrigin()
    return Voxels(sys.modules["SimpleITK"].GetArrayFromImage(image).T, np.diag([-1.0, -1.0, 1.0, 1.0]) @ in_lps)


def _plain_numbers(array: NDArray[Any]) -> NDArray[Any]:
    """Three axes of a type that the library reads, with i fastest."""
    if array.dtype.kind not in "biufc":
        raise Error(f"voxels must be numbers, not {array.dtype}")
    if array.ndim < 3 or array.size == 0:
        raise Error(f"the array has the shape {array.shape}, and a volume has three axes")
    if array.ndim > 3:
        if (frames := array[0, 0, 0].size) > 1:
            notify(f"the array has the shape {array.shape}: taking the first of {frames} frames along its last axes")
        while array.ndim > 3:
            array = array[..., 0]
    if array.dtype.kind == "c":
        notify("the voxels are complex, so their magnitudes are taken")
        array = np.abs(array)
    if isinstance(array, np.ma.MaskedArray):
        array = array.filled(array.min() if array.count() else 0)
    dtype: np.dtype[Any] = array.dtype.newbyteorder("=")
    if dtype.kind == "b":
        dtype = np.dtype(np.uint8)
    elif dtype.kind == "f" and dtype.itemsize not in (4, 8):
        dtype = np.dtype(np.float32)
    return np.require(array, dtype, ["F_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])


def voxels_of(source: object, affine: ArrayLike | None = None) -> Voxels:
    """An `affine` takes the place of the image's own."""
    if _is_a(source, "nibabel.spatialimages", "SpatialImage"):
        voxels = _from_nibabel(source)
    elif _is_a(source, "SimpleITK", "Image"):
        voxels = _from_simpleitk(source)
    else:
        voxels = Voxels(np.asanyarray(source))
    if affine is not None:
        rows = numbers_of(affine, "the affine", 4)
        if len(rows) != 4:
            raise Error("the affine must be an array of 4 × 4")
        voxels = voxels._replace(affine=rows)
    return voxels._replace(stored=_plain_numbers(voxels.stored))


def numbers_of(given: ArrayLike, what: str, columns: int) -> NDArray[np.float64]:
    """Rows of so many numbers. One row may come alone."""
    try:
        rows = np.atleast_2d(np.asarray(given, dtype=float))
    except (TypeError, ValueError) as error:
        raise Error(f"{what} must be numbers: {error}") from None
    if rows.ndim != 2 or rows.shape[1] != columns:
        raise Error(f"{what} must have rows of {columns} numbers, not the shape {rows.shape}")
    return rows


def volume_of(voxels: Voxels, names: Names | None = None) -> core.Volume:
    """With `names`, even none, it is a label map."""
    affine = np.eye(4) if voxels.affine is None else voxels.affine
    table: dict[int, tuple[str, Sequence[float] | None]] | None = None
    try:
        if names is not None:
            table = {int(value): (own, None) if isinstance(own, str) else own for value, own in names.items()}
        return core.Volume(voxels.stored, affine.tolist(), voxels.slope, voxels.intercept, table)
    except (TypeError, ValueError, AttributeError):
        raise Error("names must be a dict from each label's value to its name, or to (name, (r, g, b))") from None
