"""What goes in: arrays, images, paths, scenes and keys."""

import json
import pickle
import warnings

import nibabel
import numpy as np
import pytest
import SimpleITK
from skimage.io import imread

import burin

KEYS = {"iso": 50, "size": (160, 120)}


def test_every_source_gives_the_pixels_of_the_command_line(voxels, affine, command, tmp_path):
    path = tmp_path / "balls.nii"
    nibabel.save(nibabel.Nifti1Image(voxels, affine), path)
    for style in ("ink", "volume"):
        command("render", path, "--style", style, "--size", "160x120", "-o", "a.png", "--save-scene", "s.json")
        wanted = imread(tmp_path / "a.png")
        keys = {"style": style, "size": (160, 120)}
        figures = [burin.render(own, **keys) for own in (path, str(path), nibabel.load(path))]
        figures += [burin.render(voxels, affine=affine, **keys), burin.render(tmp_path / "s.json")]
        figures += [burin.render({"version": 1, "volumes": [{"path": path}], **keys})]
        for figure in figures:
            assert figure.pixels.dtype == np.uint8
            assert np.array_equal(figure.pixels, wanted)
        assert len(np.unique(wanted)) > 50


def test_order_and_type_in_memory_do_not_matter(voxels, affine):
    wanted = burin.render(voxels, affine=affine, style="surface", **KEYS).pixels.astype(int)
    strided = np.repeat(voxels[::-1], 2, axis=1)[::-1, ::2]
    types = ["u1", "i1", ">i2", "u2", "i4", ">u4", "i8", "u8", "f2", "f4", ">f8", np.longdouble]
    for array in [np.asfortranarray(voxels), strided, voxels[..., None], *(voxels.astype(own) for own in types)]:
        assert abs(burin.render(array, affine=affine, style="surface", **KEYS).pixels - wanted).max() <= 1, array.dtype


def test_a_voxel_lies_where_the_affine_says(voxels, affine, world, tmp_path):
    image = nibabel.Nifti1Image(voxels, affine)
    image.header.set_slope_inter(2, -7)
    nibabel.save(image, tmp_path / "scaled.nii")
    in_metres = nibabel.Nifti1Image(2 * voxels - 7, np.diag([1e-3, 1e-3, 1e-3, 1]) @ affine)
    in_metres.header.set_xyzt_units("meter")
    places = tuple(np.argwhere((voxels > 10) & (voxels < 90))[::97].T)
    for source in (nibabel.load(tmp_path / "scaled.nii"), SimpleITK.ReadImage(str(tmp_path / "scaled.nii")), in_metres):
        probes = burin.render(source, size=(20, 20), iso=90).probe(world[places])
        np.testing.assert_allclose(probes.value, 2 * voxels[places] - 7, atol=0.05)


def test_labels_keep_their_values_names_and_colours(voxels, affine, world):
    wide = 2**40 + 1
    labels = np.where(voxels < 50, 0, np.where(world[..., 0] > 0, wide, 3))
    names = {wide: ("Rechte Hälfte", (1, 0, 0)), 3: "left"}
    with_scan = burin.Scene(voxels, affine=affine, segmentation=labels, names=names, size=(80, 60), view="front")
    alone = burin.Scene(labels, affine=affine, names=names, size=(80, 60), view="front")
    for scene in (with_scan, alone, pickle.loads(pickle.dumps(with_scan))):
        figure = burin.render(scene)
        parts = figure.parts()
        assert list(parts["name"]) == ["left", "Rechte Hälfte"]
        assert list(parts["value"]) == [3, wide]
        assert list(parts["color"][1]) == [1, 0, 0]
        np.testing.assert_allclose(parts["volume"][0], (labels == 3).sum() * abs(np.linalg.det(affine)), rtol=1e-6)
        np.testing.assert_allclose(parts["center"][0], world[labels == 3].mean(axis=0), atol=1e-3)
        assert {layer.part for layer in figure.layers} == {"left", "Rechte Hälfte"}
        assert figure.probe_pixels([55, 35]).part[0] == "left"
        assert figure.image("part")[35, 55] == 3


def test_scenes_and_figures_pickle(voxels, affine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nibabel.save(nibabel.Nifti1Image(voxels, affine), "balls.nii")
    scenes = [burin.Scene("balls.nii", **KEYS), burin.Scene(voxels, affine=affine, hatch={"spacing": 6}, **KEYS)]
    monkeypatch.chdir("/")
    for scene in scenes:
        figure = burin.render(scene)
        assert np.array_equal(burin.render(pickle.loads(pickle.dumps(scene))).pixels, figure.pixels)
        copy = pickle.loads(pickle.dumps(figure))
        assert np.array_equal(copy.layers[0].strokes[0], figure.layers[0].strokes[0])
        assert pickle.loads(pickle.dumps(scene)) in {scene}
        assert burin.Scene(scene, style="pencil") != scene
    assert burin.Scene(voxels[::-1], affine=affine) != burin.Scene(voxels, affine=affine)


def test_keys_change_a_scene_and_leave_the_rest(tmp_path):
    first = burin.Scene("phantom:torus", hatch={"spacing": 6}, camera={"eye": np.array([0, 90, 90])}, iso=np.int8(90))
    keys = burin.Scene(first, hatch={"darkness": 2}, view="top", clean=False).to_dict()
    assert keys["hatch"] == {"spacing": 6, "darkness": 2}
    assert "camera" not in keys and "camera" in first.to_dict()
    assert (keys["volumes"][0]["iso"], keys["volumes"][0]["clean"]) == (90, False)
    first.save(tmp_path / "s.json")
    assert json.loads((tmp_path / "s.json").read_text()) == first.to_dict()
    assert 0 < burin.render("phantom:torus", size=(20, 20)).resolved().to_dict()["volumes"][0]["iso"] < 200


@pytest.mark.parametrize(
    ("source", "keys", "words"),
    [
        ("missing.nii", {}, "missing.nii"),
        ("a\0b", {}, "path"),
        (None, {}, "NoneType"),
        ({}, {}, "volume"),
        ("phantom:torus", {"stile": "ink"}, 'nearest known one is "style"'),
        ("phantom:torus", {"isso": 3}, 'nearest known one is "iso"'),
        ("phantom:torus", {"size": (0, 5)}, "size"),
        ("phantom:torus", {"iso": float("nan")}, "iso"),
        ("phantom:torus", {"light": object()}, "light"),
        ("phantom:torus", {"backend": "opencl"}, "opencl"),
        ("phantom:torus", {"threads": -3}, "threads"),
        ("phantom:torus", {"stages": print}, "Stages"),
        ("phantom:torus", {"names": {1: "a"}}, "label array"),
        (np.zeros((5, 5)), {}, "three axes"),
        (np.zeros((0, 5, 5)), {}, "three axes"),
        (np.zeros((1, 5, 5)), {}, "2D"),
        (np.full((5, 5, 5), "a"), {}, "numbers"),
        (np.full((5, 5, 5), np.nan), {}, "finite"),
        (np.ones((5, 5, 5)), {"affine": np.eye(3)}, "affine"),
        (np.ones((5, 5, 5)), {"affine": np.diag([1, 0, 1, 1])}, "singular"),
        (np.ones((5, 5, 5)), {"segmentation": np.ones((4, 5, 5))}, r"shape is \(4, 5, 5\) and the scan.s \(5, 5, 5\)"),
        (np.ones((5, 5, 5)), {"segmentation": np.full((5, 5, 5), 0.5)}, "label"),
        (np.ones((5, 5, 5)), {"names": {1: 2}}, "names"),
    ],
)
def test_bad_input_is_an_error(source, keys, words):
    with pytest.raises(burin.Error, match=words):
        burin.render(source, **keys)


def test_notices_are_warnings_at_the_callers_line(voxels):
    with pytest.warns(burin.Notice, match="first of 2 frames") as caught:
        burin.render(np.stack([voxels, voxels], axis=-1), **KEYS)
    assert caught[0].filename == __file__
    with pytest.warns(burin.Notice, match="the paper is blank"):
        burin.render(voxels, iso=500, size=(20, 20))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        burin.Renderer().render(voxels, **KEYS)


def test_a_missing_system_library_is_named():
    message = burin._library.explain_import_error("libteem.so.2: cannot open shared object file: No such file")
    assert "apt-get install libteem2" in message
