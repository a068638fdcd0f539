# %% [markdown]
# # Burin in Python
#
# Each `# %%` starts a cell. VS Code runs these as a notebook, and so does Jupyter with Jupytext. A cell that ends with
# a figure shows it.

# %% [markdown]
# ## A volume from an array
#
# A bone with two heads, on voxels of 0.8 × 0.8 × 1.2 mm. For a scan, give its path, or a nibabel or SimpleITK image.

# %%
import numpy as np

import burin

affine = np.diag([0.8, 0.8, 1.2, 1.0])
affine[:3, 3] = -56, -24, -24
x, y, z = np.meshgrid(*(np.arange(n) * affine[i, i] + affine[i, 3] for i, n in enumerate((141, 61, 41))), indexing="ij")
shaft = np.hypot(np.hypot(y, z - x**2 / 300), np.maximum(abs(x) - 36, 0)) - 8
heads = np.hypot(np.hypot(abs(x) - 36, abs(y) - 6), z - 4) - 13
distance = -4 * np.logaddexp(-shaft / 4, -heads / 4)
voxels = 1000 * np.clip(0.5 - distance / 4, 0, 1)

figure = burin.render(voxels, affine=affine, iso=500, view="-20,30", size=(900, 500))
figure  # noqa: B018

# %% [markdown]
# ## Keys
#
# Any key of a scene, or of its first volume, is a keyword. A `Scene` holds them, and can be changed in the same way.

# %%
twist = {"type": "twist", "axis": [1, 0, 0], "center": [0, 0, 0], "angle": 90}
burin.render(figure.scene, style="pencil", deform=[twist], hatch={"spacing": 5})

# %% [markdown]
# ## Parts
#
# A label array on the same grid, with names, makes a lettered plate.

# %%
labels = np.where(voxels < 500, 0, np.where(abs(x) < 25, 1, np.where(x > 0, 2, 3)))
plate = burin.render(
    voxels,
    affine=affine,
    segmentation=labels,
    names={1: ("Shaft", (0.97, 0.93, 0.82)), 2: "Right head", 3: "Left head"},
    lettering={"name_parts": True},
    view="-20,30",
    size=(900, 500),
)
plate.save("plate.png", "plate.svg")
for part in plate.parts():
    print(f"{part['name']}: {part['volume'] / 1000:.1f} ml")
plate  # noqa: B018

# %% [markdown]
# ## Numbers
#
# Strokes, the images between the stages, probes and lengths all come as arrays.

# %%
hatching = figure.layers[0]
print(len(hatching.strokes), "strokes;", burin.measure_spacing(hatching))
print("the max curvature is", figure.image("curvature").max(), "per mm")
hits = figure.probe_pixels([[350, 260], [550, 260]])
print("over the surface, two points are", figure.measure(hits.position, "surface").length, "mm apart")

# %% [markdown]
# ## A stage of your own
#
# These lines follow the least curved direction, and only where the surface is darker than average.


# %%
def least_curved(images: burin.StageImages) -> None:
    images.direction[...] = images.principal[..., 3:5]
    images.darkness[images.darkness < images.darkness[images.seen].mean()] = 0


own = burin.render(figure.scene, stages=burin.Stages(flow=least_curved))
print("error of tone:", burin.measure_tone(own).residual, "against", burin.measure_tone(figure).residual)
own  # noqa: B018
