import os
import subprocess
from pathlib import Path

import numpy as np
import pydicom
import pytest
from pydicom.uid import CTImageStorage, ExplicitVRLittleEndian, generate_uid
from scipy.spatial.transform import Rotation

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def affine():
    """Oblique, anisotropic and mirrored. Each number is exact as a float32, as a NIfTI file holds it."""
    matrix = np.eye(4)
    matrix[:3, :3] = Rotation.from_euler("zyx", [20, -15, 10], degrees=True).as_matrix() * [-1.0, 1.25, 1.5]
    matrix[:3, 3] = -matrix[:3, :3] @ [26, 21, 17]
    return matrix.astype(np.float32).astype(float)


@pytest.fixture(scope="session")
def world(affine):
    return np.moveaxis(np.indices((53, 43, 35)), 0, -1) @ affine[:3, :3].T + affine[:3, 3]


@pytest.fixture(scope="session")
def voxels(world):
    """A ball of 14 mm about the origin, and one of 6 mm beside it, with their surfaces at 50."""
    distance = np.minimum(np.linalg.norm(world, axis=-1) - 14, np.linalg.norm(world - [15, 4, 9], axis=-1) - 6)
    return np.round(50 - 50 * np.tanh(distance / 2)).astype(np.int16)


@pytest.fixture
def command(tmp_path):
    def run(*arguments):
        words = [os.environ["BURIN"], *map(str, arguments)]
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def write_dicom(tmp_path, voxels):
    def write(name, shift=0):
        folder = tmp_path / name
        folder.mkdir()
        series = generate_uid()
        for k, pixels in enumerate(np.roll(voxels, shift, 0).T):
            image = pydicom.Dataset()
            image.file_meta = pydicom.dataset.FileMetaDataset()
            image.file_meta.TransferSyntaxUID = ExplicitVRLittleEndian
            image.is_little_endian, image.is_implicit_VR = True, False
            image.SOPClassUID, image.SOPInstanceUID, image.SeriesInstanceUID = CTImageStorage, generate_uid(), series
            image.ImagePositionPatient, image.ImageOrientationPatient = [0, 0, 1.5 * k], [1, 0, 0, 0, 1, 0]
            image.PixelSpacing = [1.25, 1]
            image.Rows, image.Columns = pixels.shape
            image.SamplesPerPixel, image.PhotometricInterpretation, image.PixelRepresentation = 1, "MONOCHROME2", 1
            image.BitsAllocated, image.BitsStored, image.HighBit = 16, 16, 15
            image.PixelData = pixels.tobytes()
            image.save_as(folder / f"{k}.dcm", write_like_original=False)
        return folder

    return write
