#!/usr/bin/python3
"""Times a scene's frames from Python and from the command line, in turn, and prints the best of five medians of each.

PYTHONPATH=build/python bench/python_frame.py build/bin/burin bench/scenes/ink.json
"""

import json
import subprocess
import sys
from statistics import median
from time import perf_counter

import burin

FRAMES = 15


def from_python(path: str) -> float:
    """The same frames as `burin bench` draws: stills, one degree apart."""
    renderer = burin.Renderer()
    scene = renderer.render(path).resolved()
    views = renderer.cameras(scene, 360)[1 : FRAMES + 1]
    times = []
    for camera in views:
        began = perf_counter()
        renderer.render(scene, camera=camera)
        times.append(1e3 * (perf_counter() - began))
    return median(times)


def from_command(program: str, path: str) -> float:
    command = [program, "bench", path, "--frames", str(FRAMES), "--json"]
    report = subprocess.run(command, capture_output=True, check=True).stdout
    return float(json.loads(report)["frame_ms"])


if __name__ == "__main__":
    program, path = sys.argv[1:]
    pairs = [(from_python(path), from_command(program, path)) for _ in range(5)]
    python_ms, command_ms = (min(times) for times in zip(*pairs, strict=True))
    ratio = python_ms / command_ms
    print(
        json.dumps({"python_ms": python_ms, "command_ms": command_ms, "ratio": ratio})
    )
