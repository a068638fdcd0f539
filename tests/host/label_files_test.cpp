#include "tests/host/label_files.h"

#include "host/output/label_file.h"
#include "host/volume/phantoms.h"

namespace burin::test {
namespace {

TEST_F(LabelFiles, ValuesAreExactInEveryFormat) {
  write_labels(R"(
import tifffile
a = labels(16777217, 16777218, 'i4')
for type in 'i4', 'u4', 'i8', 'u8', 'f8': nifti(f'placed/{type}.nii.gz', a.astype(type))
nifti('placed/two.nii', a, kind=n.Nifti2Image); nrrd('placed/a.nrrd', a); nrrd('placed/text.nrrd', a, text=True)
put('a.mha', 'ObjectType = Image\nNDims = 3\nDimSize = 20 18 7\nElementType = MET_INT\nElementDataFile = LOCAL\n', raw(a))
put('a_20x18x7_int32.raw', raw(a)); tifffile.imwrite('a.tif', a.T, tile=(16, 16)); os.mkdir('slices')
for z in range(7): tifffile.imwrite(f'slices/{z}.tif', a[:, :, z].T)
)");
  const std::string wanted = "16777217 16777217 30, 16777218 16777218 462";
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "placed")) {
    const LabelMap map = read(entry.path());
    EXPECT_EQ(summary(map), wanted) << entry;
    expect_end_at(map, {19, 17, 6});
  }
  for (const char* name : {"a.mha", "a_20x18x7_int32.raw", "a.tif", "slices"}) EXPECT_EQ(summary(read(name)), wanted);
}

TEST_F(LabelFiles, TakeFloatsSlopesAndNegativeValues) {
  write_labels(R"(
nifti('float.nii', labels(3, 700, 'f4')); nifti('nan.nii', np.where(rib | liver, labels(3, 700, 'f4'), np.float32('nan')))
nifti('stretched.nii', labels(3, 700, 'f4'), lambda image: image.set_data_dtype('i2'))
nifti('sloped.nii', labels(6, 1400, 'i2') + np.int16(10), lambda image: image.header.set_slope_inter(0.5, -5))
nifti('negative.nii', labels(5, -3, 'i1')); nifti('huge.nii', labels(2 ** 60 + 1, 2 ** 60 + 2, 'i8'))
)");
  for (const char* name : {"float.nii", "nan.nii", "stretched.nii", "sloped.nii"})
    EXPECT_EQ(summary(read(name)), "3 3 30, 700 700 462") << name;
  EXPECT_TRUE(is_label_map(load("stretched.nii")));
  EXPECT_EQ(summary(read("negative.nii")), "-3 -3 462, 5 5 30");
  EXPECT_EQ(read("huge.nii").segments.at(1).value, (std::int64_t{1} << 60U) + 2);
  EXPECT_EQ(summary(read("float.nii", {}, {.downsample = 2})), "3 3 30, 700 700 462");
  EXPECT_EQ(summary(load_label_map({}, load("negative.nii"), {}, {})), "-3 -3 462, 5 5 30");
}

TEST_F(LabelFiles, RefuseWhatIsNotLabels) {
  write_labels(R"(
nifti('half.nii', labels(1, 2.5, 'f4')); nifti('empty.nii', labels(0, 0))
many = np.arange(17 ** 3, dtype='u2').reshape(17, 17, 17)
nifti('most.nii', np.minimum(many, 4096)); nifti('many.nii', np.minimum(many, 4097))
)");
  EXPECT_TRUE(not_labels("half.nii", "not whole numbers, so it is not a label map: voxel (9, 4, 4) has 2.5"));
  EXPECT_TRUE(not_labels("empty.nii", "no labelled voxel"));
  EXPECT_TRUE(not_labels("many.nii", "too many parts: more than 4096"));
  EXPECT_TRUE(not_labels("missing.nii", "no such file"));
  EXPECT_EQ(read("most.nii").segments.size(), max_parts);
}

TEST_F(LabelFiles, SlicerSegmentsOldAndNew) {
  write_labels(R"(
def fields(**columns): return ''.join(f'Segment{s}_{key}:={x}\n' for key in columns for s, x in enumerate(columns[key]))
names = dict(Name=['côte: 1', 'liver', 'tumour', 'empty'], Color=['0.8 0.6 0.4', '0.6 0.2 0.2'])
new = fields(**names, LabelValue=[1, 2, 1, 9], Layer=[0, 0, 1, 1])
nrrd('one.seg.nrrd', labels(), new); nrrd('first.seg.nrrd', np.stack([labels(), tumour.astype('u1')]), new)
nrrd('last.nrrd', np.stack([labels(), tumour.astype('u1')], -1), new, first=False)
nrrd('old.seg.nrrd', np.stack([rib, liver, tumour, rib & liver]).astype('u1'), fields(**names))
nrrd('frames.nrrd', np.stack([labels(), labels()])); nrrd('bad.seg.nrrd', labels(), 'Segment0_LabelValue:=one\n')
)");
  const std::string two = "1 côte: 1 30 204/153/102, 2 liver 462 153/51/51";
  EXPECT_EQ(summary(read("one.seg.nrrd")), two);
  EXPECT_EQ(summary(read("old.seg.nrrd")), two + ", 3 tumour 6");
  for (const char* name : {"first.seg.nrrd", "last.nrrd"}) {
    const LabelMap map = read(name);
    EXPECT_EQ(summary(map), two + ", 1 tumour 6");
    EXPECT_EQ(told, "");
    expect_end_at(map, {13, 7, 6});
    const Volume flat = load(name);
    EXPECT_TRUE(is_label_map(flat));
    EXPECT_EQ((Vector{flat.value(0, 0, 0), flat.value(19, 17, 6), flat.value(13, 7, 6)}), (Vector{1, 2, 3}));
  }
  EXPECT_EQ(summary(read("first.seg.nrrd", {}, {.frame = 1})), "1 tumour 6");
  const Reading mirrored{.flip = "x"};
  expect_end_at(read("first.seg.nrrd", {}, mirrored), {6, 7, 6});
  static_cast<void>(load("frames.nrrd"));
  EXPECT_TRUE(contains(told, "using the first"));
  EXPECT_TRUE(not_labels("bad.seg.nrrd", "Segment0_LabelValue: expected a whole number"));
}

TEST_F(LabelFiles, NiftiHeadersHoldNames) {
  write_labels(R"(
def caret(name, first, second, end='</LabelTable></CaretExtension>', kind=n.Nifti1Image):
    xml = f'''<?xml version="1.0"?><CaretExtension><LabelTable><Label Key="1" {first}><![CDATA[a <rib>]]></Label>
              <Label Key="2" {second}>liver &amp; gall</Label>{end}'''
    extensions = [n.nifti1.Nifti1Extension(6, b'a comment'), n.nifti1.Nifti1Extension(30, xml.encode())]
    nifti(name, labels(), lambda image: image.header.extensions.extend(extensions), kind)
for name, kind in ('chosen.nii.gz', n.Nifti1Image), ('two.nii', n.Nifti2Image), ('pair.img', n.Nifti1Pair):
    caret(name, 'Red="0.8" Green="0.6" Blue="0.4"', '', kind=kind)
caret('pure.nii', 'Red="0" Green="1" Blue="0"', 'Red="0.50196" Green="0" Blue="1"'); caret('broken.nii', '', '', '<')
def room(image): image.header.set_intent('label'); image.header.set_data_offset(400)
nifti('mricron.nii', labels(), room)
with open('mricron.nii', 'r+b') as f: f.seek(352); f.write(b'1\tleft rib\n2\tliver, whole  ')
)");
  for (const char* name : {"chosen.nii.gz", "two.nii", "pair.img"})
    EXPECT_EQ(summary(read(name)), "1 a <rib> 30 204/153/102, 2 liver & gall 462") << name;
  EXPECT_EQ(summary(read("pure.nii")), "1 a <rib> 30, 2 liver & gall 462");
  EXPECT_EQ(summary(read("mricron.nii")), "1 left rib 30, 2 liver, whole 462");
  EXPECT_EQ(summary(read("broken.nii")), "1 1 30, 2 2 462");
  EXPECT_TRUE(contains(told, "not taking names from its header"));
  folder.write("table.txt", "2 hepar\n");
  EXPECT_EQ(summary(read("pure.nii", "table.txt")), "1 a <rib> 30, 2 hepar 462");
}

TEST_F(LabelFiles, FolderOfMasks) {
  write_labels(R"(
for where in 'good', 'moved', 'cut':
    nifti(where + '/rib_1.nii.gz', rib.astype('f4')); nrrd(where + '/liver.nrrd', liver.astype('u1') * 255)
    nifti(where + '/tumour.nii', tumour.astype('u1')); nifti(where + '/spleen.nii.gz', labels(0, 0))
nifti('good/ct.nii.gz', v); put('good/statistics.json', '{}'); put('good/preview.png', b'\x89PNG\r\n')
nifti('moved/other.nii', labels(1, 1)[1:]); put('cut/tumour.nii', open('good/tumour.nii', 'rb').read()[:900])
nifti('scans/ct.nii', v)
)");
  const LabelMap map = read("good");
  EXPECT_EQ(summary(map), "1 liver 462, 2 rib_1 30, 4 tumour 6");
  EXPECT_TRUE(contains(told, "not a mask of 0 and one label: ct.nii.gz"));
  expect_end_at(map, {13, 7, 6});
  EXPECT_TRUE(is_label_map(load("good")));
  EXPECT_EQ(load("good").value(13, 7, 6), 4);
  EXPECT_TRUE(refused("moved", "liver.nrrd and other.nii lie on different grids"));
  EXPECT_TRUE(refused("cut", "tumour.nii: the file is cut short"));
  EXPECT_TRUE(refused("scans", "or masks; choose a file"));
}

TEST_F(LabelFiles, OtherProgramsReadWhatIsWritten) {
  write_labels("nifti('in.nii', labels())");
  LabelMap map = read("in.nii");
  const std::vector<std::tuple<std::int64_t, std::int64_t, std::string>> cases{
      {1, 255, "uint8"},       {-1, 127, "int8"},       {1, 65535, "uint16"},     {-1, 128, "int16"},
      {1, 16777217, "uint32"}, {-1, 16777217, "int32"}, {-1, 4000000000, "int64"}};
  std::string checks;
  for (const auto& [first, second, type] : cases) {
    map.segments[0].value = first;
    map.segments[1].value = second;
    for (const std::string ending : {".nii", ".nii.gz", ".nrrd", ".seg.nrrd"}) {
      save_label_map(map, folder / (type + ending),
                     [](const std::string& line) { EXPECT_TRUE(contains(line, "keeps their names")); });
      const LabelMap again = read(type + ending);
      EXPECT_EQ(again.segments.at(1).value, second);
      expect_end_at(again, {19, 17, 6});
    }
    checks += "check('" + type + "', " + std::to_string(first) + ", " + std::to_string(second) + ")\n";
  }
  write_labels(R"(
def check(type, a, b):
    for image in n.load(type + '.nii'), n.load(type + '.nii.gz'):
        assert image.get_data_dtype() == type and np.allclose(image.affine, m, atol=1e-4)
        assert (np.asarray(image.dataobj) == labels(a, b, type)).all()
    assert subprocess.check_output(['teem-unu', 'save', '-f', 'nrrd', '-e', 'raw', '-i', type + '.nrrd']).endswith(raw(labels(a, b, type)))
)" + checks);
  EXPECT_TRUE(refuses([&] { save_label_map(map, folder / "a.png", {}); }, "a.png: "));
}

/// The tumour overlaps the liver, and the vein shares the rib's value.
LabelMap with_tumour_and_vein(LabelMap map) {
  map.segments[0].name = "côte \\ 1";
  map.segments[1].name = "liver";
  map.segments[1].color = {0.6, 0.2, 0.4};
  map.segments.push_back({"tumour", 3, {}, {{11, 7, 5, 3}, {11, 7, 6, 3}}});
  map.segments.push_back({"vein", 1, {}, {{0, 17, 6, 9}}});
  return map;
}

TEST_F(LabelFiles, OverlapsNeedLayers) {
  write_labels("nifti('in.nii', labels())");
  const LabelMap map = with_tumour_and_vein(read("in.nii"));
  std::string notices;
  const Notify notify = [&](const std::string& line) { notices += line; };
  save_label_map(map, folder / "a.seg.nrrd", notify);
  EXPECT_EQ(notices, "");
  EXPECT_EQ(summary(read("a.seg.nrrd")), "1 côte \\ 1 30, 2 liver 462 153/51/102, 1 vein 9, 3 tumour 6");
  save_label_map(map, folder / "a.nii", notify);
  EXPECT_TRUE(contains(notices, "vein is now 4"));
  EXPECT_TRUE(contains(notices, "a.nii: some parts overlap"));
  EXPECT_EQ(summary(read("a.nii")), "1 1 30, 2 2 456, 3 3 6, 4 4 9");
}

TEST_F(LabelFiles, SlicerioReadsTheSegments) {
  const fs::path python = tools_python();
  SKIP_WITHOUT(python);
  write_labels("nifti('in.nii', labels())");
  LabelMap map = with_tumour_and_vein(read("in.nii"));
  map.segments[0].name = "left rib";  // pynrrd reads headers as ASCII.
  save_label_map(map, folder / "layers.seg.nrrd", {});
  map.segments.resize(2);
  save_label_map(map, folder / "flat.seg.nrrd", {});
  const Outcome outcome = run({python, "-c", R"(
import numpy as np, slicerio
for name in 'flat', 'layers':
    file = slicerio.read_segmentation(name + '.seg.nrrd')
    assert np.allclose(np.diag([-1, -1, 1, 1]) @ file['ijkToLPS'], np.fromfile('matrix').reshape(4, 4), atol=1e-4)
    for s in file['segments']:
        voxels = file['voxels'].reshape(-1, 20, 18, 7)[s['layer']] == s['labelValue']
        assert list(s['extent']) == [f(axis) for axis in voxels.nonzero() for f in (min, max)]
        print(s['name'], voxels.sum(), *s.get('color', []), end='; ')
)"},
                              folder.path());
  EXPECT_EQ(outcome.out, "left rib 30; liver 462 0.6 0.2 0.4; left rib 30; liver 462 0.6 0.2 0.4; tumour 6; vein 9; ")
      << outcome.err;
}

TEST_F(LabelFiles, ThinAndSparseLabelsAreToldFromScans) {
  write_labels(R"(
x, y, z = np.indices((48, 48, 48)); r = np.sqrt((x - 24) ** 2 + (y - 24) ** 2 + (z - 24) ** 2)
vessel = lambda shift: np.hypot(x - 0.7 * z - shift, y - 0.5 * z - 9) < 0.75
nifti('yes/vessel.nii', vessel(3).astype('u1')); nifti('yes/vessels.nii', sum(vessel(2 * s) * s for s in range(1, 7)).astype('u1'))
nifti('yes/within.nii', np.where(vessel(3), 2, r < 20).astype('u1')); nifti('yes/shells.nii', np.maximum(5 - r // 4, 0).astype('f4'))
speck = np.zeros((200, 200, 200), 'u1'); speck[150:152, 77, 31] = 255; nifti('yes/speck.nii', speck)
noise = np.random.default_rng(1).integers(0, 4, r.shape)
nifti('no/noise.nii', noise.astype('u1')); nifti('no/masked.nii', ((r < 20) * (90 + noise)).astype('u1'))
nifti('no/ramp.nii', x.astype('u1')); nifti('no/blurred.nii', np.clip(100 * (18 - r), 0, 200).astype('u1'))
nifti('no/ct.nii', np.select([r < 8, r < 16], [1000, 0], -1000).astype('i2')); nifti('no/half.nii', labels(1, 0.5, 'f4'))
nifti('no/blank.nii', labels(0, 0))
)");
  for (const char* kind : {"yes", "no"}) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / kind))
      EXPECT_EQ(is_label_map(load(entry.path())), kind == std::string("yes")) << entry;
  }
  for (const std::string_view name : phantom_names()) EXPECT_FALSE(is_label_map(make_phantom(name))) << name;
}

TEST_F(LabelFiles, MricronAtlases) {
  SKIP_WITHOUT(ch2());
  const fs::path templates = ch2().parent_path();
  for (const char* scan : {"ch2.nii.gz", "ch2bet.nii.gz", "inia19-t1-brain.nii.gz"})
    EXPECT_FALSE(is_label_map(load(templates / scan))) << scan;
  const NamedValues<const char*> atlases{{"aal", "Precentral_L"},
                                         {"AICHAmc", "G_Frontal_Sup-1"},
                                         {"brodmann", "1"},
                                         {"HarvardOxford-cort-maxprob-thr0-1mm", "Frontal Pole"},
                                         {"inia19-NeuroMaps", "l_occipital_gyrus_(macaque)"},
                                         {"JHU-WhiteMatter-labels-2mm", "Middle_cerebellar_peduncle"}};
  for (const auto& [atlas, first] : atlases) {
    const fs::path path = templates / (std::string(atlas) + ".nii.gz");
    EXPECT_TRUE(is_label_map(load(path))) << atlas;
    EXPECT_EQ(read(path).segments[0].name, first);
    EXPECT_EQ(told.find("not taking"), std::string::npos) << told;
  }
}

TEST_F(LabelFiles, RealSegmentations) {
  const fs::path data = shared_dir() / "data";
  SKIP_WITHOUT(data / "parts");
  for (const char* scan :
       {"parts/abdomen_ct.nii.gz", "parts/chest_ct.nrrd", "volumes/stent.nrrd", "volumes/tooth.nhdr"})
    EXPECT_FALSE(is_label_map(load(data / scan))) << scan;
  for (const auto& [name, count, last, coloured] :
       {std::tuple{"abdomen_seg.nii.gz", 61, "costal_cartilages", false},
        {"brain_atlas.nrrd", 312, "right_rectus_capitis_posterior_major", true},
        {"chest.seg.nrrd", 7, "tissue", true},
        {"chest_overlapping.seg.nrrd", 8, "overlapping sphere", true}}) {
    EXPECT_TRUE(is_label_map(load(data / "parts" / name))) << name;
    const LabelMap map = read(data / "parts" / name);
    EXPECT_EQ(map.segments.size(), count);
    EXPECT_EQ(map.segments.back().name, last);
    EXPECT_EQ(map.segments.back().color.has_value(), coloured);
  }
}

}  // namespace
}  // namespace burin::test
