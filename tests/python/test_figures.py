"""What comes out, and stages in Python."""

import io
import json
import warnings

import nibabel
import numpy as np
import pytest
from skimage.io import imread

import burin

CAMERA = {"eye": [0, 100, 0], "target": [0, 0, 0], "height": 50}


@pytest.fixture
def scene(voxels, affine):
    return burin.Scene(voxels, affine=affine, iso=50, size=(200, 200), camera=CAMERA)


def test_files_hold_the_figure(scene, tmp_path):
    figure = burin.render(scene)
    burin.render("phantom:torus", size=(20, 20))  # The renderer moves on.
    figure.save(tmp_path / "a.png", str(tmp_path / "a.svg"), tmp_path / "a.pdf", tmp_path / "a.json")
    assert np.array_equal(imread(tmp_path / "a.png"), figure.pixels)
    assert np.array_equal(imread(io.BytesIO(figure._repr_png_())), figure.pixels)
    assert "<path" in (tmp_path / "a.svg").read_text()
    saved = json.loads((tmp_path / "a.json").read_text())["layers"]
    assert [layer["kind"] for layer in saved] == [layer.kind for layer in figure.layers]
    np.testing.assert_allclose(saved[0]["strokes"][5], figure.layers[0].strokes[5], atol=1e-3)

    figure.save(tmp_path / "b.png", layers=[burin.Layer(strokes=[np.array([[0, 50, 10], [200, 50, 10]])])])
    assert np.array_equal(np.nonzero(imread(tmp_path / "b.png")[:, 100, 0] < 128)[0], np.arange(45, 55))
    with pytest.raises(burin.Error, match="c.gif"):
        figure.save(tmp_path / "c.png", tmp_path / "c.gif")
    assert not (tmp_path / "c.png").exists()


def test_a_style_without_strokes_has_no_layers(scene, tmp_path):
    figure = burin.render(scene, style="surface")
    assert figure.layers == []
    with pytest.raises(burin.Error, match="no strokes"):
        figure.save(tmp_path / "a.svg")


def test_numbers_are_those_of_a_ball(scene, voxels, tmp_path):
    figure = burin.render(scene)
    assert figure.image("depth")[100, 100] == pytest.approx(86, abs=0.1)
    assert figure.image("normal").shape == (200, 200, 3)
    assert np.linalg.norm(figure.image("position")[120, 130]) == pytest.approx(14, abs=0.1)
    probes = figure.probe_pixels([[100, 100], [0, 199]])
    assert list(probes.hit) == [True, False]
    patch = figure.probe_pixels(np.argwhere(np.ones((8, 8))) * 4 + [95, 100])  # Rounded values make one point noisy.
    assert np.mean(patch.k1 + patch.k2) / 2 == pytest.approx(1 / 14, rel=0.05)
    assert np.isnan(probes.position[1]).all()
    quarter = figure.measure([[0, 14, 0], [-14, 0, 0]], "surface")
    assert quarter.length == pytest.approx(7 * np.pi, rel=0.01)
    assert quarter.points.shape[1] == 3
    figure.export(tmp_path / "out.nii")
    assert np.array_equal(nibabel.load(tmp_path / "out.nii").get_fdata(), voxels)
    for wrong in (lambda: figure.probe([1, 2]), lambda: figure.probe([0, 0, 0], 3), lambda: figure.image("x")):
        with pytest.raises(burin.Error):
            wrong()


def test_stages_run_in_order_and_change_the_drawing(scene, voxels, affine):
    called = []

    def tone(images):
        called.append("tone")
        assert images.direction is None
        images.darkness = np.where(images.position[..., 0] < 0, 0.5, 0)
        values, to_world = images.volume()
        np.testing.assert_allclose(values, voxels, atol=0.02)
        np.testing.assert_allclose(to_world, affine, atol=1e-4)

    def flow(images):
        called.append("flow")
        images.direction[...] = 0, 1

    def seeds(darkness, layer):
        called.append("seeds")
        return [[110, 100], [130, 100], [70, 100]]

    def strokes(images, layers):
        called.append("strokes")
        layers[0].color = (1, 0, 0)
        return layers[:1]

    stages = burin.Stages(
        lambda _: called.append("contours"), tone, flow, seeds, lambda _: called.append("ink"), strokes
    )
    figure = burin.render(scene, stages=stages, hatch={"cross_layers": 0})
    (layer,) = figure.layers
    assert called == ["contours", "tone", "flow", "seeds", "ink", "strokes"]
    assert sorted(round(stroke[:, 0].mean()) for stroke in layer.strokes) == [110, 130]
    assert figure.pixels[..., 0].min() > 250 > figure.pixels[..., 1].min()


def test_a_stage_that_fails_raises_and_harms_nothing(scene):
    wanted = burin.render(scene).pixels
    kept = []
    with pytest.raises(ZeroDivisionError):
        burin.render(scene, stages=burin.Stages(tone=lambda images: kept.append(images) or 1 / 0))
    with pytest.raises(burin.Error, match="while the stage runs"):
        kept[0].volume()
    assert kept[0].seen.any()
    for stages in (
        burin.Stages(seeds=lambda *_: "no"),
        burin.Stages(tone=lambda images: images.darkness),
        burin.Stages(strokes=lambda *_: [1]),
        burin.Stages(strokes=lambda *_: [burin.Layer(strokes=[np.full((2, 3), np.inf)])]),
        burin.Stages(strokes=lambda *_: [burin.Layer(color="red")]),
    ):
        with pytest.raises(burin.Error):
            burin.render(scene, stages=stages)
    assert np.array_equal(burin.render(scene).pixels, wanted)


def test_a_film_is_stable_and_timed(scene):
    renderer = burin.Renderer("cpu", timed=True)
    film = renderer.turntable(scene, 180)
    first, second = next(film), next(film)
    assert "cast_surface" in renderer.timings()["name"]
    afresh = renderer.render(second.scene)
    assert burin.measure_stability(first, second) > 0.7 > burin.measure_stability(first, afresh)
    assert len(second.layers[0].strokes) > 10
    assert burin.measure_spacing(first.layers[0]).median == pytest.approx(first.layers[0].spacing, rel=0.15)
    assert burin.measure_tone(first).residual < 0.1


def test_a_stage_that_does_nothing_changes_nothing(scene):
    def camera_agrees(images):
        rows, columns = np.nonzero(images.seen)
        pixels = images.camera.pixel_from_world(images.position[images.seen])
        np.testing.assert_allclose(pixels, np.column_stack([columns, rows]) + 0.5, atol=0.01)
        assert images.camera.pixel_side_mm(90) == pytest.approx(50 / 200)

    stages = burin.Stages(contours=camera_agrees, tone=camera_agrees, flow=camera_agrees)
    assert np.array_equal(burin.render(scene, stages=stages).pixels, burin.render(scene).pixels)
    with pytest.warns(burin.Notice, match="did not run"):
        burin.render(scene, style="surface", stages=stages)


def test_a_figure_keeps_the_strokes_that_its_stage_made(scene):
    direction = [1, 0]

    def flow(images):
        images.direction[...] = direction

    level = burin.render(scene, stages=burin.Stages(flow=flow))
    direction.reverse()
    burin.render(scene, stages=burin.Stages(flow=flow))
    width, height, _ = np.ptp(max(level.layers[0].strokes, key=len), axis=0)
    assert width > 10 * height


def test_a_stage_may_drop_every_stroke_without_a_warning(scene):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        figure = burin.render(scene, stages=burin.Stages(strokes=lambda _images, _layers: []))
    assert figure.pixels.min() > 200


def test_changed_layers_are_saved(scene, tmp_path):
    figure = burin.render(scene, style="pencil")
    assert figure.layers[0].strokes
    figure.save(tmp_path / "same.png")
    assert np.array_equal(imread(tmp_path / "same.png"), figure.pixels)
    del figure.layers[0].strokes[3:]
    figure.layers[0].opacities = None
    figure.save(tmp_path / "a.json")
    assert len(json.loads((tmp_path / "a.json").read_text())["layers"][0]["strokes"]) == 3


def test_a_label_array_lies_on_the_grid_of_a_file(voxels, affine, tmp_path):
    nibabel.save(nibabel.Nifti1Image(voxels, affine), tmp_path / "scan.nii")
    (part,) = burin.render(tmp_path / "scan.nii", segmentation=voxels > 50, names={1: "ball"}, size=(60, 60)).parts()
    np.testing.assert_allclose(part["center"], (affine @ [*np.argwhere(voxels > 50).mean(axis=0), 1])[:3], atol=1e-3)
    with pytest.raises(burin.Error, match="shape"):
        burin.render(tmp_path / "scan.nii", segmentation=voxels[1:] > 50)
