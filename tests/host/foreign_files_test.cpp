// Values, geometry and formats as scanners, Fiji, ITK, SPM and FreeSurfer write them.
#include "host/base/json.h"
#include "tests/host/formats.h"

namespace burin::test {
namespace {

TEST_F(Formats, DicomValuesAndSloppyNumbers) {
  write(std::string(dicom_writers) + R"(
def lut(d, z):
    table = item(); table.add_new(0x00283002, 'US', [2000, 10, 16]); table.add_new(0x00283006, 'OW', np.arange(1999, -1, -1).astype('<u2').tobytes())
    d.ModalityLUTSequence, d.PixelRepresentation, d.PixelData = [table], 0, raw(np.int16(1009) - v[:, :, z])
series('lut', lut)
def floats(d, z):
    del d.PixelData, d.BitsStored, d.HighBit, d.PixelRepresentation
    d.SOPClassUID, d.BitsAllocated, d.FloatPixelData = '1.2.840.10008.5.1.4.1.1.30', 32, raw(v[:, :, z].astype('<f4') + np.float32(0.25))
series('floats', floats)
series('good/commas')
for name in os.listdir('good/commas'):
    data = open('good/commas/' + name, 'rb').read()
    put('good/commas/' + name, data.replace(b'1.1\\0.7', b'1,1\\0,7'))
def blank(d, z): d.Rows = d.Columns = 1024; d.PixelData = bytes(2 << 20); d.is_implicit_VR = False; d.file_meta.TransferSyntaxUID = '1.2.840.10008.1.2.1.99'
series('deflated', blank, range(3))
def rounded(d, z): d.ImagePositionPatient = [0, 0, '%.1f' % (1.25 * z)]; d.ImageOrientationPatient = [1, 0, 0, 0, 1, 0]; d.PixelSpacing = 0.8
series('rounded', rounded)
)");
  expect_all_phantoms();
  expect_phantom("lut", {}, {}, 1000);
  expect_phantom("floats", {}, {}, 0.25);
  EXPECT_EQ(load("deflated").size(), (std::array{1024, 1024, 3}));
  expect_upright("rounded", {-0.8, -0.8, 1.25});
}

TEST_F(Formats, HighdicomsSegmentationsLeaveOutEmptyFrames) {
  SKIP_WITHOUT(tools_python());
  write(std::string(dicom_writers) + R"(
import highdicom as h
from pydicom.sr.codedict import codes
images = [image(z) for z in range(7)]
for d in images:
    for key in 'PatientID PatientBirthDate PatientSex AccessionNumber StudyID StudyDate StudyTime ReferringPhysicianName'.split(): setattr(d, key, '')
    d.StudyInstanceUID, d.FrameOfReferenceUID, d.SliceThickness = '1.2.5', '1.2.6', 1.9
mask = ((i > 3) & (j < 9) & (k != 2) & (k != 3)).T
about = h.seg.SegmentDescription(1, 'thing', codes.SCT.Tissue, codes.SCT.Tissue, 'MANUAL')
for kind, data in ('BINARY', mask), ('FRACTIONAL', mask * 0.8):
    h.seg.Segmentation(images, data, kind, [about], h.UID(), 9, h.UID(), 1, 'a', 'b', 'c', 'd').save_as(kind)
)");
  for (const char* name : {"BINARY", "FRACTIONAL"}) {
    const Scene scene = scene_of(load(name), Style::mip);
    Renderer renderer(backend());
    for (int z = 0; z < 7; ++z) {
      const auto value = [&](double x) {
        return renderer.probe(scene, to_vector(phantom_matrix()(glm::dvec3{x, 4, clamp<double>(z, 1e-3, 5.999)})))
            .value;
      };
      EXPECT_EQ(value(8) > 0.5, z != 2 && z != 3) << name << z;
      EXPECT_NEAR(value(2), 0, 1e-2) << name << z;
    }
  }
}

TEST_F(Formats, UnitsAndCalibrationsOfTiff) {
  write(R"(
import tifffile as t
for number, (unit, mm) in enumerate([('nm', 1e-6), ('cm', 10), ('Å', 1e-7), ('in', 25.4), ('m', 1000), ('µm', 1e-3)]):
    sizes = {f'PhysicalSize{axis}{end}': own for axis, size in zip('XYZ', (0.5, 1, 2)) for end, own in (('', size / mm), ('Unit', unit))}
    os.makedirs('good', exist_ok=True); t.imwrite(f'good/{number}.ome.tif', v.T, photometric='minisblack', metadata={'axes': 'ZYX', **sizes})
for unit, mm in ('inch', 25.4), ('micron', 1e-3), ('meter', 1000):
    t.imwrite(f'good/{unit}.tif', v.T.astype('f4'), imagej=True, resolution=(mm / 0.5, mm), metadata={'axes': 'ZYX', 'unit': unit, 'spacing': 2 / mm})
t.imwrite('good/calibrated.tif', (2 * (v.T + 1000)).astype('u2'), imagej=True, resolution=(2, 1),
          metadata={'axes': 'ZYX', 'unit': 'mm', 'spacing': 2, 'cf': 0, 'c0': -1000, 'c1': 0.5})
t.imwrite('odd.tif', v.T.astype('f4'), imagej=True, resolution=(2, 1), metadata={'axes': 'ZYX', 'unit': 'cubit', 'spacing': 2})
)");
  expect_all_phantoms(upright(0.5, 1, 2));
  expect_upright("odd.tif", {0.5, 1, 2});
  EXPECT_TRUE(contains(told, "cubit"));
}

TEST_F(Formats, GeometryAgreesWithItksAndNibabels) {
  SKIP_WITHOUT(tools_python());
  write(R"(
import SimpleITK as s, scipy.io
os.mkdir('good')
for name in 'good/a.mgh', 'good/a.mgz': n.save(n.MGHImage(v, m), name)
empty = n.Nifti1Image(v, m); empty.set_qform(m, 1); n.save(empty, 'good/sform.nii')
data = bytearray(open('good/sform.nii', 'rb').read()); data[280:328] = bytes(48); put('good/sform.nii', bytes(data))
n.save(n.Spm2AnalyzeImage(v, m), 'spm.img')
vectors = lambda a: ' '.join('(%r,%r,%r)' % tuple(x) for x in a)
for number, space in enumerate(['space: scanner-xyz', 'space: 3D-right-handed', 'space dimension: 3']):
    put(f'good/{number}.nrrd', f'NRRD0004\ntype: short\ndimension: 3\n{space}\nsizes: 20 18 7\nendian: little\nencoding: raw\n'
        f'space directions: {vectors(lps[:3, :3].T)}\nspace origin: {vectors([lps[:3, 3]])}\n\n', raw(v))
    assert np.allclose(s.ReadImage(f'good/{number}.nrrd').TransformIndexToPhysicalPoint((1, 2, 3)), (lps @ [1, 2, 3, 1])[:3])
put('mins.nrrd', 'NRRD0004\ntype: short\ndimension: 3\nsizes: 20 18 7\nspacings: 1 2 3\naxis mins: 10 20 30\ncenters: node node cell\n'
    'endian: little\nencoding: raw\n\n', raw(v))
assert s.ReadImage('mins.nrrd').GetOrigin() == (10, 20, 31.5)
flat = s.GetImageFromArray(v.T); flat.SetSpacing([0.5, 0.25, 1]); s.WriteImage(flat, 'itk.tif')
)");
  expect_all_phantoms();
  expect_phantom("spm.img");
  expect_phantom("mins.nrrd", {}, AffineMap{upright(1, 2, 3).linear, {10, 20, 31.5}});
  expect_upright("itk.tif", {0.5, 0.25, 1});
  EXPECT_TRUE(contains(told, "--spacing"));
}

TEST_F(Formats, MrcAndFoldersOfPictures) {
  SKIP_WITHOUT(tools_python());
  write(R"(
import mrcfile
from PIL import Image
os.mkdir('good')
for name, kind, packing in ('a.mrc', '<i2', None), ('b.mrc', '>f4', None), ('c.map.gz', '<f2', 'gzip'):
    with mrcfile.new('good/' + name, v.T.astype(kind), compression=packing) as file: file.voxel_size = 2, 3, 5; file.header.origin = 10, 20, -30
small = (4 * i + 6 * j + 9 * k).astype('u1')
for kind in 'bmp', 'jpg', 'png', 'rgb.bmp':
    os.mkdir(kind)
    for z in range(7):
        picture = Image.fromarray(small[:, :, z].T)
        if kind == 'png': picture.putpalette([(37 * x * x) % 251 for x in range(768)])
        (picture.convert('RGB') if kind == 'rgb.bmp' else picture).save(f'{kind}/s{z + 7}.{kind}', quality=100)
)");
  expect_all_phantoms(AffineMap{upright(2e-7, 3e-7, 5e-7).linear, {1e-6, 2e-6, -3e-6}});
  for (const std::string name : {"bmp", "jpg", "png", "rgb.bmp"}) {
    const Volume volume = load(name);
    for (int n = 0; n < 20 * 18 * 7; ++n) {
      const Int3 at{n % 20, n / 20 % 18, n / 360};
      ASSERT_NEAR(volume.value(at.x, at.y, at.z), 4 * at.x + 6 * at.y + 9 * at.z, name == "jpg" ? 2 : 1e-3) << name;
    }
  }
  // A map that is a few ångströms wide is drawn like any other.
  const Scene tiny = open_scene(folder / "good/a.mrc");
  Scene large = tiny;
  large.volumes[0].read.spacing = {2, 3, 5};
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  const auto strokes = [&](const Scene& scene) {
    return static_cast<double>(renderer.strokes(scene).layers.at(0).strokes.size());
  };
  EXPECT_NEAR(strokes(tiny) / strokes(large), 1, 0.2);
}

TEST_F(Formats, DicomsOtherPlacesForValuesSpacingsAndSlices) {
  write(std::string(dicom_writers) + R"(
line = item(RealWorldValueSlope=0.5, RealWorldValueIntercept=-3.0)
def mapped(d, z): d.RealWorldValueMappingSequence, d.PixelData = [line], raw(2 * v[:, :, z] + np.int16(6))
series('good/mapped', mapped)
series('good/rescaled', lambda d, z: d.update(item(RealWorldValueMappingSequence=[line], RescaleSlope=1, RescaleIntercept=-9, PixelData=raw(v[:, :, z] + np.int16(9)))))
series('two', lambda d, z: setattr(d, 'RealWorldValueMappingSequence', [line, line]))
def imager(d, z): d.ImagerPixelSpacing = d.PixelSpacing; del d.PixelSpacing
series('good/imager', imager)
d = image(0); d.SOPClassUID, d.NumberOfFrames, d.SpacingBetweenSlices = '1.2.840.10008.5.1.4.1.1.20', 14, 1.9
d.SliceVector, d.TimeSlotVector, d.PixelData = [*range(1, 8)] * 2, [1] * 7 + [2] * 7, raw(v) + raw(v + np.int16(1000))
save(d, 'good/gated')
)");
  expect_all_phantoms();
  expect_phantom("two");
  EXPECT_TRUE(contains(told, "not applied"));
  EXPECT_EQ(load("good/mapped", {.uncorrected = true}).value(0, 0, 0), -294);
  EXPECT_NEAR(load("good/imager", {.uncorrected = true}).spacing()[0], 1, 1e-6);
  EXPECT_EQ(load("good/gated", {.uncorrected = true}).size()[2], 14);
  EXPECT_TRUE(contains(told, "read.uncorrected"));
}

TEST_F(Formats, PalettesAreJudgedOverAllSlicesAndInksBecomeLight) {
  write(R"(
from PIL import Image
for name, colours in ('short', [0, 0, 0, 255, 255, 255, 255, 0, 0]), ('grey', [0, 0, 0, 80, 80, 80, 160, 160, 160]):
    os.mkdir(name)
    for z in range(3):
        picture = Image.fromarray(np.full((4, 5), z, 'u1')); picture.putpalette(colours[:3 * z + 3]); picture.save(f'{name}/{z}.png')
os.mkdir('inks')
for z in range(3): Image.new('L', (8, 8), 60 * z).convert('CMYK').save(f'inks/{z}.jpg', quality=100)
)");
  EXPECT_EQ(load("short").value(0, 0, 1), 1);
  EXPECT_EQ(load("short", {.uncorrected = true}).value(0, 0, 1), 255);
  EXPECT_EQ(load("grey").value(0, 0, 1), 80);
  EXPECT_TRUE(contains(told, "only greys"));
  EXPECT_NEAR(load("inks").value(0, 0, 2), 120, 2);
}

TEST_F(Formats, SpmsOriginItksPngAndImageJsCurves) {
  SKIP_WITHOUT(tools_python());
  write(R"(
import SimpleITK as s, tifffile as t
for name, order in ('little', '<'), ('big', '>'):
    header = n.Spm2AnalyzeImage.header_class(endianness=order); header.set_data_dtype('i2')
    spm = n.Spm2AnalyzeImage(v, None, header); spm.header.set_zooms([0.7, 1.1, 1.9]); spm.header['origin'][:3] = 4, 3, 2; n.save(spm, name + '.img')
put('matrix', n.load('big.hdr').affine.tobytes())
flat = s.GetImageFromArray((v.T + 1000).astype('u2')); flat.SetSpacing([0.5, 0.25, 1])
os.mkdir('png'); s.WriteImage(flat, [f'png/{z}.png' for z in range(7)])
for kind in 11, 21: t.imwrite(f'{kind}.tif', i.T.astype('u1'), imagej=True, metadata={'axes': 'ZYX', 'cf': kind, 'c0': 20, 'c1': 0.1, 'c2': 7})
)");
  for (const char* name : {"little.hdr", "big.hdr"}) {
    expect_phantom(name);
    EXPECT_TRUE(contains(told, "--flip x"));
    expect_upright(name, {0.7, 1.1, 1.9}, {.uncorrected = true});
  }
  expect_upright("png", {0.5, 0.25, 1}, {}, 1000);
  expect_upright("png", {1, 1, 1}, {.uncorrected = true}, 1000);
  EXPECT_NEAR(load("11.tif").value(10, 0, 0), 20 * std::exp(-1) + 7, 1e-4);
  EXPECT_NEAR(load("21.tif").value(10, 0, 0), std::log10(25.5), 1e-4);
}

TEST_F(Formats, OtherFormatsAreRefusedByName) {
  write(R"(
put('a.mnc', 'CDF\1', bytes(99)); put('b.zarr/.zarray', '{}'); put('c', b'\x89HDF\r\n\x1a\n', bytes(99))
put('d.vtk', '# vtk DataFile Version 3.0\n'); put('e.PAR', '# === DATA DESCRIPTION FILE')
)");
  for (const auto& [name, format] :
       {std::pair{"a.mnc", "MINC"}, {"b.zarr", "Zarr"}, {"c", "HDF5"}, {"d.vtk", "VTK"}, {"e.PAR", "PAR/REC"}})
    EXPECT_TRUE(refused(name, format));
}

TEST_F(Formats, AReleasedSceneKeepsThePlacesThatItsEditsWereMadeIn) {
  write(R"(
put('a.nrrd', 'NRRD0004\ntype: short\ndimension: 3\nsizes: 20 18 7\nspacings: 1 2 3\naxis mins: 10 20 30\nendian: little\nencoding: raw\n\n', raw(v))
)");
  const std::string volume = R"({"path": "a.nrrd", "edits": [{"type": "erase", "path": [[10, 20, 12]], "radius": 3}])";
  folder.write("written.json", R"({"version": 1, "volumes": [)" + volume + "}]}");
  save_scene(open_scene(folder / "written.json"), folder / "new.json");
  Json released = Json::parse(read_file(folder / "new.json"));
  released["volumes"][0].erase("visible");
  released.erase("coloring");
  folder.write("released.json", released.dump());
  save_scene(open_scene(folder / "released.json"), folder / "again.json");
  for (const std::string name : {"written.json", "new.json", "released.json", "again.json"}) {
    const bool is_old = name == "released.json" || name == "again.json";
    std::string said;
    Renderer renderer(backend(), [&](const std::string& line) { said += line; });
    const Vector first_voxel = is_old ? Vector{0, 0, 0} : Vector{10.5, 21, 31.5};
    EXPECT_NEAR(renderer.probe(open_scene(folder / name), first_voxel).value, -150, 0.01) << name;
    EXPECT_EQ(contains(said, "axis mins"), is_old) << name;
  }
}

TEST(SharedFiles, EachIsReadRightOrRefusedByName) {
  const fs::path folder = shared_dir() / "cases/files";
  SKIP_WITHOUT(folder / "cases.json");
  for (const Json& own : Json::parse(read_file(folder / "cases.json"))) {
    SCOPED_TRACE(own["name"].get<std::string>());
    const Json& wanted = own["expect"];
    std::vector<std::string> command{program(), "probe", own["input"]};
    for (const Json& word : own["args"]) command.push_back(word);
    const Json values = wanted.value("values", Json::parse("[[0, 0, 0]]"));
    for (const Json& at : values)
      command.insert(command.end(), {"--at", at[0].dump() + "," + at[1].dump() + "," + at[2].dump()});
    const Outcome outcome = run(command, folder);
    ASSERT_EQ(outcome.status != 0, wanted.contains("refuse")) << outcome.err;
    if (outcome.status != 0) {
      EXPECT_TRUE(contains(outcome.err, wanted["refuse"]));
      continue;
    }
    for (std::size_t i = 0; i < values.size(); ++i)
      EXPECT_NEAR(Json::parse(outcome.out)[i]["value"].get<double>(), values[i][3].get<double>(), 0.05);
  }
}

}  // namespace
}  // namespace burin::test
