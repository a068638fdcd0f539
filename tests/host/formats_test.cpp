#include "tests/host/formats.h"

#include "host/base/json.h"

namespace burin::test {
namespace {

TEST_F(Formats, NiftiInEveryForm) {
  write(R"(
os.mkdir('good')
def save(name, data=v, change=lambda image: 0, matrix=m):
    image = n.Nifti1Image(data, matrix); change(image); image.to_filename(name)
def patch(name, at, value):
    whole = bytearray(open(name, 'rb').read()); whole[at:at + 8] = np.float32(value).tobytes(); put(name, bytes(whole))
for slope in 0, np.nan: save(f'good/{slope}.nii'); patch(f'good/{slope}.nii', 112, [slope, 55])
save('good/extended.nii', v, lambda f: f.header.extensions.append(n.nifti1.Nifti1Extension(6, b'x' * 99)))
save('good/one frame é.nii.gz', v[..., None]); os.rename('good/one frame é.nii.gz', 'good/ONE FRAME é.NII.GZ')
save('good/both.nii', v, lambda f: f.set_qform(np.eye(4), 1))
for unit, mm in ('micron', 1e-3), ('meter', 1e3):
    save(f'good/{unit}.nii', v, lambda f: f.header.set_xyzt_units(unit), np.diag([1 / mm] * 3 + [1]) @ m)
save('good/a.nii.gz'); os.rename('good/a.nii.gz', 'good/no_ending')
save('good/mirrored.nii', v[::-1], matrix=m @ n.affines.from_matvec(np.diag([-1, 1, 1]), [19, 0, 0]))
save('frames.nii.gz', np.stack([v, v + 1, v + 2], 3))
save('complex.nii', ((v + 500) * (0.6 + 0.8j)).astype('c8'))
rgb = np.zeros(v.shape, [('R', 'u1'), ('G', 'u1'), ('B', 'u1')]); rgb['R'], rgb['G'] = 100, i; save('rgb.nii', rgb)
holed = v.astype('f4'); holed[5, 5, 3], holed[6, 5, 3] = np.nan, np.inf; save('holed.nii', holed)
save('flat.nii', v[:, :, :1])
)");
  expect_all_phantoms();
  expect_phantom("frames.nii.gz");
  EXPECT_TRUE(contains(told, "3 frames"));
  expect_phantom("frames.nii.gz", {.frame = 2}, {}, 2);
  EXPECT_TRUE(refused("frames.nii.gz", "no frame 3", {.frame = 3}));
  expect_phantom("complex.nii", {}, {}, 500);
  EXPECT_TRUE(contains(told, "magnitude"));
  EXPECT_EQ(load("rgb.nii").value(10, 2, 3), std::round(0.2126 * 100 + 0.7152 * 10));
  EXPECT_TRUE(contains(told, "luminance"));
  const Volume holed = load("holed.nii");
  EXPECT_EQ(holed.range(), load("frames.nii.gz").range());
  EXPECT_NEAR(length(to_glm(Renderer(backend())
                                .probe(scene_of(holed, Style::mip), to_vector(phantom_matrix()(glm::dvec3{5, 6, 3})))
                                .normal)),
              1, 1e-3);
  EXPECT_TRUE(refused("flat.nii", "2D"));
}

TEST_F(Formats, NrrdInEveryForm) {
  write(R"(
vector = lambda c: '(%.12g,%.12g,%.12g)' % tuple(c[:3])
def head(more='encoding: raw\n', to=lps, space='LPS', none=None, count=2):
    axes, sizes = [vector(to[:, a]) for a in range(3)], ['20', '18', '7']
    if none is not None: axes.insert(none, 'none'); sizes.insert(none, str(count))
    return (f'NRRD0005\n# ä comment\ntype: short\ndimension: {len(axes)}\nsizes: {" ".join(sizes)}\nspace: {space}\nendian: little\n'
            f'space directions: {" ".join(axes)}\nspace origin: {vector(to[:, 3])}\nnote:=any\n{more}')
put('good/las.nrrd', head(to=np.diag([-1, 1, 1, 1]) @ m, space='left-anterior-superior'), '\n', raw(v))
put('good/cm.nrrd', head('encoding: raw\nspace units: "cm" "cm" "cm"\n', m / 10, 'RAS'), '\n', raw(v))
for a in range(4): put(f'none{a}.nrrd', head('encoding: gzip\n', none=a), '\n', gzip.compress(raw(np.stack([v, v + 1], a))))
put('rgb.nrrd', head('encoding: raw\nkinds: RGB-color domain domain domain\n', none=0, count=3), '\n', raw(np.stack([v] * 3)))
put('data/junk first.raw', 'junk\nmore junk\n', raw(v)); put('data/v.gz', gzip.compress(b'12345' + raw(v)))
put('good/end.nhdr', head('encoding: raw\nbyte skip: -1\ndata file: ../data/junk first.raw\n'))
put('good/lines.nhdr', head('encoding: raw\nline skip: 2\ndata file: ..\\data\\JUNK first.raw'))
for skip in 5, -1: put(f'good/gz{skip}.nhdr', head(f'encoding: gz\nbyte skip: {skip}\ndata file: ../data/v.gz\n'))
put('good/hex.nrrd', head('encoding: hex\n\n'), raw(v).hex())
for z in range(7): put(f'data/s{2 * z:03}.raw', raw(v[:, :, z]))
put('good/pattern.nhdr', head('encoding: raw\ndata file: ../data/s%03d.raw 0 12 2\n'))
listed = head('encoding: raw\ndata file: LIST\n' + ''.join(f'../data/s{2 * z:03}.raw\n' for z in range(7)))
for code in 'utf-8', 'utf-8-sig', 'utf-16', 'utf-16-be', 'cp1252': put(f'good/{code}.NHDR', listed.replace('\n', '\r\n').encode(code))
plain = 'NRRD0004\ntype: short\ndimension: 3\nsizes: 20 18 7\nendian: little\nencoding: raw\n'
put('spacings.nrrd', plain, 'spacings: 0.7 1.1 1.9\n\n', raw(v))
put('comma.nrrd', plain, 'spacings: 0,7 1,1 1,9\n\n', raw(v))
put('lost.nhdr', plain, 'data file: gone.raw\n')
put('format.nhdr', plain, 'data file: %d%n%s 1 7 1\n')
put('huge.nrrd', plain.replace('20 18 7', '60000 60000 60000'), '\n', raw(v))
)");
  expect_all_phantoms();
  for (const char* name : {"none0.nrrd", "none1.nrrd", "none2.nrrd", "none3.nrrd"}) {
    expect_phantom(name);
    expect_phantom(name, {.frame = 1}, {}, 1);
  }
  expect_phantom("rgb.nrrd");
  expect_phantom("spacings.nrrd", {}, upright(0.7, 1.1, 1.9));
  EXPECT_TRUE(refused("comma.nrrd", "line 7, spacings"));
  EXPECT_TRUE(refused("lost.nhdr", "gone.raw: no such file"));
  EXPECT_TRUE(refused("format.nhdr", "no such file"));
  EXPECT_TRUE(refused("huge.nrrd", "5040 of its 432000000000000 bytes"));
}

TEST_F(Formats, MetaImageInEveryForm) {
  write(R"(
words = lambda a: ' '.join('%.12g' % x for x in np.ravel(a))
def head(more, file, matrix='TransformMatrix', offset='Offset', spacing='ElementSpacing'):
    return (f'ObjectType = Image\nNDims = 3\n{matrix} = {words((lps[:3, :3] / [0.7, 1.1, 1.9]).T)}\n{offset} = {words(lps[:3, 3])}\n'
            f'{spacing} = 0.7 1.1 1.9\nDimSize = 20 18 7\nElementType = MET_SHORT\n{more}ElementDataFile = {file}\n')
put('good/a.mha', head('', 'LOCAL'), raw(v))
put('good/b.MHA', head('ElementByteOrderMSB = True\n', 'LOCAL', 'Rotation', 'Position', 'ElementSize'), raw(v.astype('>i2')))
put('good/c.mha', head('BinaryDataByteOrderMSB = True\nCompressedData = True\n', 'LOCAL', 'Orientation', 'Origin'), zlib.compress(raw(v.astype('>i2'))))
put('good/text.mha', head('BinaryData = False\n', 'LOCAL'), words(v.T))
put('data/v.raw', 'eleven more', raw(v))
for size in 11, -1: put(f'good/skip{size}.mhd', head(f'HeaderSize = {size}\n', '../data/v.raw'))
for z in range(7): put(f'data/s {z}', raw(v[:, :, z]))
listed = head('', 'LIST') + ''.join(f'../data/s {z}\n' for z in range(7))
for code in 'utf-8', 'utf-8-sig', 'utf-16': put(f'good/{code}.mhd', listed.replace('\n', '\r\n').encode(code))
put('bad.mha', head('', 'LOCAL').replace('0.7 1.1', '0,7 1,1'), raw(v))
import vtk
from vtk.util.numpy_support import numpy_to_vtk
image = vtk.vtkImageData(); image.SetDimensions(v.shape); image.SetSpacing(0.7, 1.1, 1.9)
image.GetPointData().SetScalars(numpy_to_vtk(v.ravel('F'), deep=True))
writer = vtk.vtkMetaImageWriter(); writer.SetInputData(image); writer.SetFileName('vtk.mhd'); writer.Write()
)");
  expect_all_phantoms();
  expect_phantom("vtk.mhd", {}, upright(-0.7, -1.1, 1.9));
  EXPECT_TRUE(refused("bad.mha", "line 5, ElementSpacing: expected 3 numbers"));
}

TEST_F(Formats, TiffStacksAndSliceFolders) {
  write(R"(
import tifffile as t
os.mkdir('good'); pages = (v.T + 500).astype('u2')
t.imwrite('good/big.tif', pages, bigtiff=True, byteorder='>')
t.imwrite('good/tiles.TIFF', pages.astype('f4'), tile=(16, 16), compression='zlib')
t.imwrite('good/strips.tif', pages.astype('i4'), rowsperstrip=4)
t.imwrite('good/planar.tif', np.stack([pages] * 3, 1), photometric='rgb', planarconfig='separate')
for kind in 'tif', 'png', 'gap':
    os.mkdir(where := kind if kind == 'gap' else 'good/' + kind); put(where + '/notes.txt', 'stray')
    for z in range(7):
        name = f'{where}/scan2_{z + 6 + (kind == "gap" and z > 3)}'
        t.imwrite(name + '.tif', pages[z])
        if kind == 'png': subprocess.run(['convert', name + '.tif', name + '.png'], check=True); os.remove(name + '.tif')
imagej = dict(imagej=True, resolution=(1 / 700, 1 / 1100), metadata=dict(spacing=1900, unit='micron', axes='ZCYX'))
t.imwrite('imagej.tif', np.stack([pages, pages + 1], 1), **imagej)
t.imwrite('one page.tif', np.stack([pages, pages + 1], 1), truncate=True, **imagej)
t.imwrite('a.ome.tif', np.stack([pages, pages + 1]), metadata=dict(axes='CZYX', PhysicalSizeX=700, PhysicalSizeY=1100, PhysicalSizeZ=1900))
put('cut.tif', open('good/tiles.TIFF', 'rb').read()[:-300])
)");
  expect_all_phantoms(upright(1, 1, 1), 500);
  for (const char* name : {"imagej.tif", "one page.tif", "a.ome.tif"}) {
    expect_phantom(name, {}, upright(0.7, 1.1, 1.9), 500);
    expect_phantom(name, {.frame = 1}, upright(0.7, 1.1, 1.9), 501);
  }
  expect_phantom("gap", {}, upright(1, 1, 1), 500);
  EXPECT_TRUE(contains(told, "10 is missing between scan2_9.tif and scan2_11.tif"));
  EXPECT_TRUE(refused("cut.tif", "cut short"));
  EXPECT_TRUE(refused("good/tif/scan2_6.tif", "2D"));
}

TEST_F(Formats, RawByNameOrByFlagsWithItsGeometryMended) {
  write(R"(
put('good/head_20x18x7_int16.raw', raw(v)); put('good/HEAD-20x18x7-FLOAT32.RAW.GZ', gzip.compress(raw(v.astype('f4'))))
put('plain.bin', 'abc', raw(v.astype('>i2'))); put('wrong_20x18x8_int16.raw', raw(v)); put('wrong_20x18x6_int16.raw.gz', gzip.compress(raw(v)))
)");
  expect_all_phantoms(upright(1, 1, 1));
  EXPECT_TRUE(refused("wrong_20x18x8_int16.raw", "it has 5040 bytes, but 20x18x8 voxels of int16 need 5760"));
  EXPECT_TRUE(refused("wrong_20x18x6_int16.raw.gz", "it has 5040 bytes"));
  EXPECT_TRUE(refused("plain.bin", "--raw-size"));
  AffineMap mirrored = upright(-0.7, 1.1, 1.9);
  mirrored.offset = {19 * 0.7, 0, 0};
  expect_phantom("plain.bin",
                 {.spacing = Vector{0.7, 1.1, 1.9},
                  .flip = "x",
                  .size = Volume::Size{20, 18, 7},
                  .type = "int16",
                  .big_endian = true,
                  .header_bytes = 3},
                 mirrored);

  const Outcome info =
      run({program(), "info", "plain.bin", "--raw-size", "20x18x7", "--raw-type", "int16", "--big-endian",
           "--header-bytes", "3", "--spacing", "0.5,1,2", "--flip", "z", "--downsample", "2", "--json"},
          folder.path());
  ASSERT_EQ(info.status, 0) << info.err;
  const Json json = Json::parse(info.out);
  EXPECT_EQ(json["size"], Json::parse("[10, 9, 3]"));
  EXPECT_EQ(json["to_world"], Json::parse("[[1, 0, 0, 0.25], [0, 2, 0, 0.5], [0, 0, -4, 11], [0, 0, 0, 1]]"));
  EXPECT_TRUE(contains(json["notes"].dump(), "no orientation"));
  EXPECT_EQ(load("good/head_20x18x7_int16.raw", {.downsample = 2}).value(0, 0, 1),
            std::round(1.5 - 10 + 250 + 0.25 - 150));
}

TEST_F(Formats, ImpostorsAreNamedForWhatTheyAre) {
  folder.write("page.nii.gz", "\n<!DOCTYPE html><html>Not found</html>");
  folder.write("pointer.nrrd", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n");
  folder.write("archive.dcm", "PK\3\4 and so on");
  fs::create_directory(folder / "bare");
  write(
      "header = n.Nifti1Header(); header.set_data_shape([30000] * 3); put('lie.nii.gz', "
      "gzip.compress(header.binaryblock + bytes(900)))");
  EXPECT_TRUE(refused("page.nii.gz", "web page"));
  EXPECT_TRUE(refused("pointer.nrrd", "Git LFS"));
  EXPECT_TRUE(refused("archive.dcm", "zip"));
  EXPECT_TRUE(refused("bare", "no DICOM files"));
  EXPECT_TRUE(refused("lie.nii.gz", "too small for 108000000000000 bytes"));
}

TEST_F(Formats, LoadingTakesLittleMoreMemoryThanTheVoxels) {
  write(R"(
big = np.zeros((512, 512, 320), 'i2'); big[::7] = 5
n.Nifti1Image(big, m).to_filename('a.nii.gz'); put('a_512x512x320_int16.raw', raw(big))
put('a.nrrd', 'NRRD0004\ntype: short\ndimension: 3\nsizes: 512 512 320\nendian: big\nencoding: gzip\n\n', gzip.compress(raw(big), 1))
)");
  const Outcome python = run({"/usr/bin/python3", "-c", R"(
import resource, subprocess, sys
for name in 'a.nii.gz', 'a_512x512x320_int16.raw', 'a.nrrd': subprocess.run([sys.argv[1], 'info', name], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
)",
                              program()},
                             folder.path());
  ASSERT_EQ(python.status, 0) << python.err;
  EXPECT_LT(std::stod(python.out) * 1024, 1.3 * 512 * 512 * 320 * 2);
}

TEST_F(Formats, AMaskIsDrawnSmoothAndKeepsItsValues) {
  std::vector<std::uint8_t> voxels;
  for (int n = 0; n < 56 * 56 * 56; ++n) {
    const glm::dvec3 at = to_glm(Int3{n % 56, n / 56 % 56, n / 56 / 56}) - glm::dvec3{27.3, 27.6, 27.1};
    voxels.push_back(length(at) < 22 ? (at.x > 3 ? 29 : 1) : 0);
  }
  Scene scene{
      .volumes = {{.voxels = Volume({56, 56, 56}, voxels), .iso = 0.5}}, .size = {120, 120}, .style = Style::surface};
  Renderer renderer(backend());
  const auto roughness = [&] {
    const DepthImage depths = renderer.depth(scene);
    glm::dvec3 sums{};
    for (int n = 0; n < 120 * 120; ++n) {
      if (const auto snap = depths.at(n % 120, n / 120))
        sums = sums + glm::dvec3{square(length(to_glm(snap->position) - glm::dvec3{27.3, 27.6, 27.1}) - 22), 1, 0};
    }
    return std::sqrt(sums.x / sums.y);
  };
  EXPECT_LT(roughness(), 0.08);
  EXPECT_EQ(renderer.probe(scene, {49, 28, 27}).value, 29);
  renderer.export_volume(scene, folder / "same.nrrd");
  EXPECT_EQ(load("same.nrrd").value(49, 28, 27), 29);
  scene.volumes[0].smooth = false;
  EXPECT_GT(roughness(), 0.2);
}

TEST_F(Formats, AFewExtremeVoxelsLeaveTheAutomaticSurfaceAlone) {
  write(R"(
ball = 100 / (1 + np.exp(np.linalg.norm(np.indices((50, 50, 50)) - 25, axis=0) - 15))
ball[3, 3, 3:9], ball[40, 3, 3:9] = 3e4, -3e4
n.Nifti1Image(ball.astype('f4'), m).to_filename('metal.nii')
)");
  EXPECT_NEAR(Renderer(backend()).resolve(open_scene(folder / "metal.nii")).volumes[0].iso.value(), 50, 25);
}

TEST_F(Formats, ThePublicTestFilesAgreeWithOtherReadersOrAreRefusedForARightReason) {
  SKIP_WITHOUT(shared_dir() / "data/formats");
  const Outcome python = run({"/usr/bin/python3", "-c", R"(
import glob, json, os, subprocess, sys, zlib, numpy as np, nibabel as n, pydicom, tifffile, vtk
from vtk.util.numpy_support import vtk_to_numpy
def theirs(f):
    if '.nii' in f or f.endswith(('.hdr', '.img')):
        image = n.load(f); placed = image.header['sform_code'] or image.header['qform_code']
        return image.get_fdata().reshape(image.shape[:3] + (-1,))[..., 0], image.affine if placed else None
    if f.endswith('.dcm'):
        d = pydicom.dcmread(f); return d.pixel_array.T * float(d.DoseGridScaling), None
    if f.endswith('.tif'):
        pages = tifffile.TiffFile(f).pages
        if pages[0].compression == 5:
            subprocess.run(['convert', f, '-compress', 'none', 'plain.tif'], check=True); pages = tifffile.TiffFile('plain.tif').pages
        grey = lambda p: np.tensordot([0.2126, 0.7152, 0.0722], p.asarray(), (0, p.axes.index('S'))) if 'S' in p.axes else p.asarray()
        return np.stack([grey(p) for p in pages]).T, None
    if f.endswith(('.nrrd', '.nhdr')):
        subprocess.run(['sh', '-c', 'teem-unu convert -t float -i "$0" | teem-unu save -f nrrd -e raw -en little -o t.nhdr', f], check=True)
        return np.fromfile('t.raw', '<f4'), None
    reader = vtk.vtkMetaImageReader(); reader.SetFileName(f); reader.Update(); out = reader.GetOutput()
    values = vtk_to_numpy(out.GetPointData().GetScalars())
    if 'frogtissue' in f:  # Its CompressedDataSize is 2067 bytes short, and VTK loses the voxels past it.
        values = np.frombuffer(zlib.decompress(open(f[:-3] + 'zraw', 'rb').read()), 'u1')
    return values, np.diag(np.r_[out.GetSpacing(), 1] * [-1, -1, 1, 1])
reasons = {'_small': '2D', 'extended_hdr': '2D', 'test1d': '1D', 'test2d': '2D', 'customFields': '1D', 'simple4d': '2D', 'chessboard': '2D', 'multi_size': 'differs in size',
           'shapes_deflate': '2D', 'shapes_lzw': '2D', 'shapes_unc': '2D', 'minus_five': 'byte skip', 'analyze.hdr': 'missing', 'nifti1.hdr': 'missing', 'nifti2.hdr': 'missing'}
agreed = 0
for f in sorted(glob.glob(sys.argv[2] + '/**/*.*', recursive=True)):
    if f.endswith('raw') or f[-1].isdigit(): continue
    ours = subprocess.run([sys.argv[1], 'export', f, '--backend', 'cpu', '-o', 'o.nii'], capture_output=True, text=True)
    reason = next((why for part, why in reasons.items() if part in os.path.basename(f)), None)
    assert all(line.startswith('burin: ') for line in ours.stderr.splitlines()), ours.stderr
    assert (ours.returncode == 1 and reason in ours.stderr) if reason else ours.returncode == 0, (f, ours.stderr)
    if reason: continue
    values, matrix = theirs(f); image = n.load('o.nii')
    values = values.ravel('F'); known = np.isfinite(values)
    assert np.abs(image.get_fdata().ravel('F') - values)[known].max() <= (0.51 if 'tiled' in f else 1e-4 * np.ptp(values[known])), f
    assert matrix is None or np.allclose(image.affine, matrix, atol=1e-3), f
    agreed += 1
assert agreed > 50, agreed
)",
                              program(), shared_dir() / "data/formats"},
                             folder.path());
  EXPECT_EQ(python.status, 0) << python.err;
}

}  // namespace
}  // namespace burin::test
