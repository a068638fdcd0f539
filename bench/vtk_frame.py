#!/usr/bin/python3
"""The peer of bench/frames.cpp: VTK's fixed-point CPU ray caster on one of bench/scenes.

It draws one untimed frame and then N timed ones, and prints {"frame_ms": median}.
Between frames the camera orbits by one degree. If the scene has landmarks, the first
one moves instead. VTK cannot cast rays through a warp, so such a frame also resamples
the volume.

VTK 9.1 opens an X window even to draw off screen. With no display, use `xvfb-run -a`.
"""

import argparse
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

import vtk

Json = dict[str, Any]

# The same changes as in host/diagnostics/vary.h.
ORBIT_DEGREES = 1.0
LANDMARK_STEP_MM = 0.1


def load_scan(path: Path) -> vtk.vtkImageData:
    """A NIfTI file's voxels, placed in world space by its sform."""
    reader = vtk.vtkNIFTIImageReader()
    if not reader.CanReadFile(str(path)):
        raise ValueError(f"{path} is not a readable NIfTI file")
    reader.SetFileName(str(path))
    reader.Update()
    # VTK takes the spacing out of this matrix, which leaves a rotation and a shift.
    sform = reader.GetSFormMatrix()
    if sform is None or any(abs(sform.GetElement(i, i) - 1) > 1e-6 for i in range(3)):
        raise ValueError(f"{path} needs an sform whose axes are +x, +y and +z")
    scan = reader.GetOutput()
    scan.SetOrigin([sform.GetElement(i, 3) for i in range(3)])
    return scan


class LandmarkWarp:
    """A scan that is resampled through a thin-plate spline whenever a landmark moves."""

    def __init__(self, scan: vtk.vtkImageData, pairs: list[Json]) -> None:
        self.targets = self.points(pairs, "target")
        # Resampling asks where each output voxel comes from: targets map to sources.
        spline = vtk.vtkThinPlateSplineTransform()
        spline.SetSourceLandmarks(self.targets)
        spline.SetTargetLandmarks(self.points(pairs, "source"))
        spline.SetBasisToR()
        self.resampler = vtk.vtkImageReslice()
        self.resampler.SetResliceTransform(spline)
        self.resampler.SetInterpolationModeToLinear()
        self.resampler.SetInputData(scan)

    @staticmethod
    def points(pairs: list[Json], end: str) -> vtk.vtkPoints:
        points = vtk.vtkPoints()
        for pair in pairs:
            points.InsertNextPoint(pair[end])
        return points

    def move_landmark(self) -> None:
        moved = [x + LANDMARK_STEP_MM for x in self.targets.GetPoint(0)]
        self.targets.SetPoint(0, moved)
        self.targets.Modified()


def make_volume(scene: Json, voxel_mm: float) -> vtk.vtkVolume:
    """Burin's `step` and opacities are per voxel, and VTK's are per world unit."""
    transfer = scene["volumes"][0]["transfer"]
    opacities = vtk.vtkPiecewiseFunction()
    for value, opacity in transfer["opacity"]:
        opacities.AddPoint(value, opacity)
    colors = vtk.vtkColorTransferFunction()
    for value, red, green, blue in transfer["color"]:
        colors.AddRGBPoint(value, red, green, blue)
    optics = vtk.vtkVolumeProperty()
    optics.SetColor(colors)
    optics.SetScalarOpacity(opacities)
    optics.SetScalarOpacityUnitDistance(voxel_mm)
    optics.SetShade(scene["shading"])
    optics.SetInterpolationTypeToLinear()

    caster = vtk.vtkFixedPointVolumeRayCastMapper()
    caster.AutoAdjustSampleDistancesOff()  # Or VTK trades rays for frame rate.
    caster.SetSampleDistance(voxel_mm * scene["step"])

    volume = vtk.vtkVolume()
    volume.SetProperty(optics)
    volume.SetMapper(caster)
    return volume


class View:
    """An off-screen window with the scene's camera, size and background."""

    def __init__(self, scene: Json, volume: vtk.vtkVolume) -> None:
        self.camera = vtk.vtkCamera()
        self.camera.SetViewAngle(scene["camera"]["fov"])
        self.camera.SetViewUp(scene["camera"]["up"])
        self.camera.SetFocalPoint(scene["camera"]["target"])
        self.camera.SetPosition(scene["camera"]["eye"])
        self.renderer = vtk.vtkRenderer()
        self.renderer.SetActiveCamera(self.camera)
        self.renderer.SetBackground(scene["background"])
        self.renderer.AddViewProp(volume)
        self.window = vtk.vtkRenderWindow()
        self.window.OffScreenRenderingOn()
        self.window.SetMultiSamples(0)
        self.window.SetSize(scene["size"])
        self.window.AddRenderer(self.renderer)

    def draw(self) -> None:
        self.renderer.ResetCameraClippingRange()
        self.window.Render()

    def write_png(self, path: Path) -> None:
        pixels = vtk.vtkWindowToImageFilter()
        pixels.SetInput(self.window)
        pixels.Update()
        png = vtk.vtkPNGWriter()
        png.SetInputData(pixels.GetOutput())
        png.SetFileName(str(path))
        png.Write()
        if png.GetErrorCode() != 0:
            raise OSError(f"cannot write {path}")


def median_frame_ms(scene_path: Path, frames: int, picture: Path | None) -> float:
    scene: Json = json.loads(scene_path.read_text(encoding="utf-8"))
    warps = scene["volumes"][0].get("deform", [])
    if scene["style"] != "volume" or [w["type"] for w in warps] not in ([], ["tps"]):
        raise ValueError("the scene must have the style volume, and at most a tps warp")

    scan = load_scan(scene_path.parent / scene["volumes"][0]["path"])
    volume = make_volume(scene, min(scan.GetSpacing()))
    view = View(scene, volume)
    change: Callable[[], None]
    if warps:
        warp = LandmarkWarp(scan, warps[0]["pairs"])
        volume.GetMapper().SetInputConnection(warp.resampler.GetOutputPort())
        change = warp.move_landmark
    else:
        volume.GetMapper().SetInputData(scan)
        change = partial(view.camera.Azimuth, ORBIT_DEGREES)

    view.draw()  # The first frame also builds VTK's gradients and its min/max grid.
    if picture is not None:
        view.write_png(picture)

    def timed_frame() -> float:
        began = perf_counter()
        change()
        view.draw()
        return (perf_counter() - began) * 1e3

    return median(timed_frame() for _ in range(frames))


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("scene", metavar="SCENE.json", type=Path)
    cli.add_argument("--frames", metavar="N", type=int, default=5, help="default: 5")
    cli.add_argument("-o", metavar="PICTURE.png", type=Path, help="the untimed frame")
    options = cli.parse_args()
    if options.frames < 1:
        cli.error("--frames must be at least 1")
    try:
        frame_ms = median_frame_ms(options.scene, options.frames, options.o)
    except KeyError as key:
        cli.exit(1, f"{cli.prog}: {options.scene} must set the key {key}\n")
    except (OSError, ValueError) as error:
        cli.exit(1, f"{cli.prog}: {error}\n")
    print(json.dumps({"frame_ms": frame_ms}))


if __name__ == "__main__":
    main()
