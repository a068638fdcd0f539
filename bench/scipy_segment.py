#!/usr/bin/python3
"""Times SciPy and scikit-image on the volume that bench/finding.cpp writes.

usage: scipy_segment.py pieces|open|walker VOXELS_FILE SEEDS_FILE

Both files hold 256³ bytes. It prints the seconds that the operation took.
"""

import sys
import time

import numpy as np
from scipy import ndimage
from skimage.segmentation import random_walker


def main() -> None:
    operation = sys.argv[1]
    values, seeds = (np.fromfile(f, "u1").reshape(256, 256, 256) for f in sys.argv[2:])
    ball = np.linalg.norm(np.indices((7, 7, 7)) - 3, axis=0) <= 3
    print("ready", flush=True)
    start = time.perf_counter()
    if operation == "pieces":
        labels, _ = ndimage.label(values >= 100)
        np.equal(labels, np.bincount(labels.ravel())[1:].argmax() + 1)
    elif operation == "open":
        ndimage.binary_opening(values >= 100, ball)
    else:
        random_walker(values, seeds)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
