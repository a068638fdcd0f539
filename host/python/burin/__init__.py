"""Pen-and-ink illustrations from CT and MRI scans.

figure = burin.render(voxels, affine=affine, style="ink", size=(800, 600))
figure.save("plate.svg")
"""

from ._figure import Figure, measure_spacing, measure_stability, measure_tone
from ._library import Error, Notice, __version__
from ._renderer import Renderer, render
from ._results import Layer, Measurement, Probes, SpacingMetrics, ToneMetrics
from ._scene import Scene
from ._stages import StageCamera, StageImages, Stages

__all__ = [
    "Error",
    "Figure",
    "Layer",
    "Measurement",
    "Notice",
    "Probes",
    "Renderer",
    "Scene",
    "SpacingMetrics",
    "StageCamera",
    "StageImages",
    "Stages",
    "ToneMetrics",
    "__version__",
    "measure_spacing",
    "measure_stability",
    "measure_tone",
    "render",
]
