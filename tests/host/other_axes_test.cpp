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

}  // namespace
}  // namespace burin::test
