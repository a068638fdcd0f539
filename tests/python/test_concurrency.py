"""Threads, signals, processes, and the examples."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import burin
from conftest import ROOT

# Minutes of work in one launch.
ENDLESS = {"style": "volume", "size": (8192, 8192), "step": 0.02, "transfer": {"opacity": [[0, 0.001]]}}


def test_other_threads_run_and_ctrl_c_stops_a_drawing():
    renderer = burin.Renderer("cpu")
    wanted = renderer.render("phantom:sphere", size=(50, 50)).pixels
    # The timer's thread can send the signal only if the GIL is free.
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            renderer.render("phantom:sphere", **ENDLESS)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert np.array_equal(renderer.render("phantom:sphere", size=(50, 50)).pixels, wanted)


def test_dicom_is_read_in_many_threads_while_blas_works(write_dicom):
    folders = [write_dicom(str(shift), shift) for shift in range(3)]
    damaged = folders[2] / "20.dcm"
    damaged.write_bytes(damaged.read_bytes()[:-900])

    def draw(folder):
        try:
            return burin.Renderer(threads=1).render(folder, iso=50, size=(40, 40), style="surface").pixels.tobytes()
        except burin.Error as error:
            return str(error)

    def multiply():
        while not done.is_set():
            np.ones((300, 300)) @ np.ones((300, 300))

    wanted = [draw(folder) for folder in folders]
    assert "20.dcm" in wanted[2]
    done = threading.Event()
    with ThreadPoolExecutor(7) as pool:
        pool.submit(multiply)
        try:
            assert list(pool.map(draw, folders * 6, timeout=300)) == wanted * 6
        finally:
            done.set()


def test_threads_take_turns_on_one_renderer():
    renderer = burin.Renderer()
    views = ["front", "top", "left"] * 3

    def draw(view):
        return len(renderer.render("phantom:marker", size=(90, 90), view=view).layers[0].strokes)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(draw, views)) == list(map(draw, views))


def test_a_forked_process_draws():
    scene = burin.Scene("phantom:marker", size=(60, 60))
    wanted = burin.render(scene).pixels
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(burin.render, [scene]).get(120).pixels, wanted)


def run_example(name, folder, *arguments):
    command = [sys.executable, ROOT / "docs/examples" / name, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600, check=False)


def test_the_cohort_is_drawn_on_dask(write_dicom, tmp_path):
    scans = [write_dicom(f"patient{index}", index) for index in range(5)]
    done = run_example("cohort.py", tmp_path, "out", *scans, "missing.nii")
    assert done.returncode == 1 and "missing.nii" in done.stderr
    assert done.stdout.count("strokes") == 5, done.stderr
    burin.render(scans[3], size=(600, 600)).save(tmp_path / "here.svg")
    assert (tmp_path / "out/3-patient3.svg").read_text() == (tmp_path / "here.svg").read_text()


def test_the_tutorial_runs(tmp_path):
    done = run_example("tutorial.py", tmp_path)
    assert done.returncode == 0, done.stderr
    assert 'inkscape:label="Left head"' in (tmp_path / "plate.svg").read_text()
