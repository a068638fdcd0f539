// Echoes, time, channels and tiles are never depth. In each file, every further frame is the phantom plus 1000.
#include "tests/host/formats.h"

namespace burin::test {
namespace {

TEST_F(Formats, DicomFramesAreToldApartByWhatTheySay) {
  write(std::string(dicom_writers) + R"(
for key in 'EchoTime', 'EchoNumbers', 'TemporalPositionIdentifier', 'TriggerTime', 'AcquisitionNumber', 'InversionTime', 'KVP':
    for frame in 0, 1:
        for z in range(7):
            d = image(z); setattr(d, key, 5 + 7 * frame); d.SOPInstanceUID += f'.{frame + 1}'
            d.InstanceNumber = 2 * z + (frame + z) % 2; d.PixelData = raw(v[:, :, z] + np.int16(1000 * frame))
            save(d, f'good/{key}/{d.InstanceNumber}')
            if key == 'EchoTime' and (frame, z) != (0, 3): save(d, f'lacking/{d.InstanceNumber}')
def own_uid(d, z): d.SeriesInstanceUID = f'1.2.4.{z + 1}'
series('uids', own_uid)
def siemens(d, z): d.ImageType = ['ORIGINAL', 'PRIMARY', 'M', 'MOSAIC']
series('siemens', siemens)
def uih(d, z): d.Manufacturer, d.ImageType = 'UIH', ['ORIGINAL', 'PRIMARY', 'M', 'VFRAME']
series('uih', uih, [0])
)");
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good")) {
    expect_phantom(entry.path());
    expect_phantom(entry.path(), {.frame = 1}, {}, 1000);
  }
  expect_phantom("lacking");  // The phantom is linear in z, so an interpolated slice is right.
  EXPECT_TRUE(contains(told, "none is taken from another"));
  expect_phantom("uids");
  EXPECT_TRUE(refused("siemens", "mosaic"));
  EXPECT_TRUE(refused("uih", "mosaic"));
}

TEST_F(Formats, TiffAxesAreThoseThatTheFileNames) {
  write(R"(
import tifffile as t
two = np.stack([v.T, v.T + np.int16(1000)])
os.mkdir('good'); grey = dict(photometric='minisblack')
for order in 'TZYX', 'ZTYX', 'CZYX', 'ZCYX':
    data = two if order[1] == 'Z' else two.swapaxes(0, 1)
    t.imwrite(f'good/{order}.tif', data, metadata={'axes': order}, **grey)
    t.imwrite(f'good/{order}.ome.tif', data, metadata={'axes': order}, **grey)
t.imwrite('good/samples.tif', np.moveaxis(two, 0, 3), planarconfig='contig', metadata={'axes': 'ZYXS'}, **grey)
t.imwrite('good/three.tif', np.stack([*two, two[0]], 1), photometric='rgb', planarconfig='separate', metadata={'axes': 'ZCYX'})
t.imwrite('turned.tif', v, metadata={'axes': 'XYZ'}, **grey); t.imwrite('tiled.tif', v.T, volumetric=True, tile=(16, 16, 16), **grey)
t.imwrite('good/imagej.tif', two.swapaxes(0, 1).astype('f4'), imagej=True, metadata={'axes': 'ZCYX'})
for name in 'series.ome.tif', 'series.tif':
    with t.TiffWriter(name) as file:
        for own in two: file.write(own, metadata={'axes': 'ZYX'}, **grey)
for name in 'zc', 'cz', 'pages', 'stacks': os.mkdir('good/' + name)
for frame in 0, 1:
    t.imwrite(f'good/stacks/t{frame}.tif', two[frame], **grey)
    for z in range(7):
        t.imwrite(f'good/zc/run3_z{z + 8}_ch{frame}.tif', two[frame, z]); t.imwrite(f'good/cz/t{frame}_z_{z / 2 - 1}.tif', two[frame, z])
        t.imwrite(f'good/pages/z{z}.tif', two[:, z], metadata=None, **grey)
t.imwrite('channels.tif', v.T.astype('f4'), imagej=True, metadata={'axes': 'CYX'})
)");
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good")) {
    expect_upright(entry.path(), {1, 1, 1});
    expect_upright(entry.path(), {1, 1, 1}, {.frame = 1}, 1000);
  }
  for (const char* name : {"series.ome.tif", "series.tif"}) {
    expect_upright(name, {1, 1, 1});
    expect_upright(name, {1, 1, 1}, {.series = "2"}, 1000);
  }
  expect_upright("channels.tif", {1, 1, 1});
  EXPECT_TRUE(refused("turned.tif", "XYZ"));
  EXPECT_TRUE(refused("tiled.tif", "volumetric"));
}

/// `frames(folder, change)` writes each (frame, slice) of `which`, numbered so that instances mix the frames.
constexpr const char* dicom_frame_writer = R"(
def frames(where, change, which=[(t, z) for t in (0, 1) for z in range(7)]):
    for t, z in which:
        d = image(z); d.SOPInstanceUID += f'.{t + 1}'; d.InstanceNumber = 9 * z + (t + z) % 2
        d.PixelData = raw(v[:, :, z] + np.int16(1000 * t)); change(d, t, z); save(d, f'{where}/{z}_{t}')
def private(d, group, creator, element, kind, value): d.private_block(group, creator, create=True).add_new(element, kind, value)
def moved(d, z): d.ImagePositionPatient = numbers((lps @ [0, 0, z, 1])[:3])
)";

TEST_F(Formats, DicomTakesNoSliceFromAFrameThatHasOnlyThatOne) {
  write(std::string(dicom_writers) + dicom_frame_writer + R"(
which = [(int(z == 3), z) for z in range(7)]
for key in 'EchoTime', 'EchoNumbers', 'TemporalPositionIdentifier':
    frames('lacking/' + key, lambda d, t, z: setattr(d, key, 5 + 7 * t), which)
frames('lacking/phase', lambda d, t, z: setattr(d, 'ImageType', ['ORIGINAL', 'PRIMARY', 'MP'[t]]), which)
which += [(2, z) for z in range(7)]
frames('lacking/trigger', lambda d, t, z: setattr(d, 'TriggerTime', 400 * t + 3 * z), which)
frames('lacking/clock', lambda d, t, z: setattr(d, 'AcquisitionTime', '12%02d%02d' % divmod(57 + 30 * t + z, 60)), which)
for key in 'EchoTime', 'TriggerTime', 'AcquisitionTime', 'TemporalPositionIdentifier':
    series('good/' + key, lambda d, z: setattr(d, key, str(10 + 2 * z)))
series('slabs', lambda d, z: setattr(d, 'EchoTime', 5 + z // 4))
series('good/jitter', lambda d, z: setattr(d, 'EchoTime', ['4.6', '4.61'][z % 2]))
series('good/packages', lambda d, z: setattr(d, 'AcquisitionNumber', 1 + z % 2))
)");
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "lacking")) {
    expect_phantom(entry.path());
    EXPECT_TRUE(contains(told, "lacks 1 of the 7 slices")) << entry.path();
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good")) {
    expect_phantom(entry.path());
    EXPECT_EQ(told, "") << entry.path();
  }
  expect_phantom("slabs");
  EXPECT_TRUE(contains(told, "first slab has the echo time 5"));
  EXPECT_EQ(load("lacking/EchoTime", {.uncorrected = true}).value(0, 0, 3), 1150);
  EXPECT_TRUE(contains(told, "echoes and time points"));
}

TEST_F(Formats, DicomTimePointsThatMovedAreNoDepth) {
  write(std::string(dicom_writers) + dicom_frame_writer + R"(
for name, key, shift in ('near', 'TemporalPositionIdentifier', 0.02), ('far', 'TemporalPositionIdentifier', 0.4), ('number', 'AcquisitionNumber', 0.02):
    frames(name, lambda d, t, z: (setattr(d, key, t + 1), moved(d, z + shift * t)))
)");
  for (const auto& [name, shift] : {std::pair{"near", 0.02}, {"far", 0.4}, {"number", 0.02}}) {
    expect_phantom(name);
    expect_phantom(name, {.frame = 1}, AffineMap{phantom_matrix().linear, phantom_matrix()(glm::dvec3{0, 0, shift})},
                   1000);
    EXPECT_EQ(told, "") << name;
    EXPECT_GT(load(name, {.uncorrected = true}).size()[2], 14);
  }
}

TEST_F(Formats, DicomFramesByGatesAndVendorsTags) {
  write(std::string(dicom_writers) + dicom_frame_writer + R"(
frames('good/date', lambda d, t, z: setattr(d, 'AcquisitionDateTime', ['20201231235958+0100', '20210101000004+0100'][t]))
frames('good/repetition', lambda d, t, z: setattr(d, 'RepetitionTime', [300, 1500][t]))
frames('good/name', lambda d, t, z: setattr(d, 'SequenceName', ['*ep_b50t', '*ep_b1000t'][t]))
frames('good/pet', lambda d, t, z: d.update(item(NumberOfSlices=7, ImageIndex=7 * t + z + 1)))
frames('good/philips', lambda d, t, z: private(d, 0x2001, 'Philips Imaging DD 001', 8, 'IS', t + 1))
gate = lambda t: [item(RespiratorySynchronizationSequence=[item(NominalPercentageOfRespiratoryPhase=50.0 * t)])]
frames('good/breath', lambda d, t, z: setattr(d, 'PerFrameFunctionalGroupsSequence', gate(t)))
frames('diffusion', lambda d, t, z: d.update(item(DiffusionBValue=[0.0, 900.0, 500.0, 0.0][t], AcquisitionNumber=t + 1)), np.ndindex(4, 7))
series('siemens', lambda d, z: private(d, 0x19, 'SIEMENS MR HEADER', 0x0A, 'US', 4), [0])
series('uih', lambda d, z: private(d, 0x65, 'Image Private Header', 0x50, 'DS', 4), [0])
series('ge', lambda d, z: private(d, 0x19, 'GEMS_ACQU_01', 0x0A, 'US', 4))
)");
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good")) {
    expect_phantom(entry.path());
    expect_phantom(entry.path(), {.frame = 1}, {}, 1000);
  }
  for (int frame = 0; frame < 4; ++frame) expect_phantom("diffusion", {.frame = frame}, {}, 1000 * frame);
  EXPECT_TRUE(contains(run({program(), "info", "diffusion", "--frame", "2"}, folder.path()).out, "b-value 500"));
  EXPECT_TRUE(refused("siemens", "mosaic"));
  EXPECT_TRUE(refused("uih", "mosaic"));
  expect_phantom("ge");
}

TEST_F(Formats, OmeWithPrefixesAndModulosAndArraysInOtherOrders) {
  write(R"(
import re, tifffile as t
two = np.stack([v.T, v.T + np.int16(1000)], 1)
os.mkdir('good'); grey = dict(photometric='minisblack')
t.imwrite('good/modulo.ome.tif', two, metadata={'axes': 'ZAYX'}, **grey); t.imwrite('plain.ome.tif', two, metadata={'axes': 'ZCYX'}, **grey)
xml = lambda name: t.TiffFile(name).ome_metadata
assert 'ModuloAlongZ' in xml('good/modulo.ome.tif')
described = lambda name, text: t.imwrite(name, two.reshape(14, 18, 20), metadata=None, description=text, **grey)
described('good/prefix.tif', re.sub('<(/?)([A-Z])', r'<\1ome:\2', xml('plain.ome.tif')).replace('xmlns=', 'xmlns:ome='))
described('good/labels.tif', re.sub('<ModuloAlongZ[^>]*/>', '<ModuloAlongZ Type="angle"><Label>0</Label><Label>90</Label></ModuloAlongZ>', xml('good/modulo.ome.tif')))
for cut in 12, 200: put(f'cut{cut}.tif', open('plain.ome.tif', 'rb').read()[:-cut])
put('a.companion.ome', xml('plain.ome.tif'))
t.imwrite('good/turned.tif', two.swapaxes(2, 3), metadata={'axes': 'ZCXY'}, **grey)
t.imwrite('good/last.tif', np.moveaxis(two, 1, 3)); t.imwrite('good/wide.tif', np.moveaxis(two, 1, 3).astype('i4'))
t.imwrite('three.tif', v.T[:3].astype('u1'), photometric='rgb', planarconfig='separate')
with t.TiffWriter('series.ome.tif') as file:
    for own in 0, 1: file.write(two[:, own], metadata={'axes': 'ZYX', **{f'PhysicalSize{a}{b}': c for a in 'XYZ' for b, c in (('', 5), ('Unit', 'Å'))}}, **grey)
)");
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good")) {
    expect_upright(entry.path(), {1, 1, 1});
    expect_upright(entry.path(), {1, 1, 1}, {.frame = 1}, 1000);
  }
  for (const char* name : {"cut12.tif", "cut200.tif"}) EXPECT_TRUE(refused(name, "cut short"));
  EXPECT_TRUE(refused("a.companion.ome", "OME's description"));
  EXPECT_TRUE(refused("three.tif", "RGB"));
  for (const char* name : {"good/modulo.ome.tif", "cut12.tif", "good/turned.tif", "series.ome.tif"}) {
    EXPECT_EQ(load(name, {.uncorrected = true}).size()[2], 14) << name;
    EXPECT_TRUE(contains(told, "read.uncorrected")) << name;
  }
  EXPECT_TRUE(contains(told, "unit of length"));
  EXPECT_EQ(told.find("unit of length"), told.rfind("unit of length"));
}

TEST_F(Formats, SlicesMayHaveSignedNumbers) {
  write(R"(
import tifffile as t
for number, name in enumerate([lambda z: f's_z{z - 2}', lambda z: f's_z{(z - 2) * 2.5:+06.1f}', lambda z: f's_z{(z - 9) * 2.5}', lambda z: f's_{z - 3}',
                               lambda z: f'slice-{z + 1}', lambda z: f's_z-{z:03}', lambda z: f's-{z + 1}']):
    os.makedirs(f'good/{number}')
    for z in range(7): t.imwrite(f'good/{number}/{name(z)}.tif', v.T[z])
)");
  expect_all_phantoms(upright(1, 1, 1));
  EXPECT_EQ(load("good/0", {.uncorrected = true}).size()[2], 5);
  EXPECT_TRUE(contains(told, "signs"));
}

}  // namespace
}  // namespace burin::test
