#include "tests/host/label_files.h"

namespace burin::test {
namespace {

/// `seg(name)` writes the three masks without their empty frames, 19 columns wide, so that frames start within bytes.
constexpr const char* dicom_seg_writer = R"(
from pydicom.dataset import Dataset, FileMetaDataset
from pydicom.pixel_data_handlers.numpy_handler import pack_bits
numbers = lambda a: ['%.6f' % x for x in np.ravel(a)]
def item(**keys):
    d = Dataset()
    for key, value in keys.items(): setattr(d, key, value)
    return d
def seg(name, kind='BINARY', masks={1: rib, 2: liver, 5: tumour}, place=lambda z: z, syntax='1.2.840.10008.1.2.1', **measures):
    frames = [(s, z) for s in masks for z in range(6, -1, -1) if masks[s][:, :, z].any()]
    pixels = np.array([masks[s][:19, :, z].T for s, z in frames], 'u1')
    d = item(SOPClassUID='1.2.840.10008.5.1.4.1.1.66.' + ('7' if kind == 'LABELMAP' else '4'), SOPInstanceUID='1.2.3', Modality='SEG',
             SpecificCharacterSet='ISO_IR 100', Rows=18, Columns=19, NumberOfFrames=len(frames), SamplesPerPixel=1, SegmentationType=kind,
             PhotometricInterpretation='MONOCHROME2', PixelRepresentation=0, MaximumFractionalValue=200)
    d.BitsAllocated = d.BitsStored = 1 if kind == 'BINARY' else 8; d.HighBit = d.BitsStored - 1
    d.PixelData = pack_bits(pixels.ravel()) if kind == 'BINARY' else (pixels * 90 + 60 if kind == 'FRACTIONAL' else pixels).tobytes()
    # sRGB (200, 100, 50) is L* 53.63, a* 36.31, b* 45.38.
    d.SegmentSequence = [item(SegmentNumber=1, SegmentLabel='côte', RecommendedDisplayCIELabValue=[35146, 42228, 44559]),
                         item(SegmentNumber=2, SegmentedPropertyTypeCodeSequence=[item(CodeMeaning='Liver')]),
                         item(SegmentNumber=3, SegmentLabel='empty'), item(SegmentNumber=5, SegmentLabel='tumour')]
    d.SharedFunctionalGroupsSequence = [item(PlaneOrientationSequence=[item(ImageOrientationPatient=numbers((lps[:3, :2] / [0.7, 1.1]).T))],
                                             PixelMeasuresSequence=[item(PixelSpacing=[1.1, 0.7], **measures)])]
    d.PerFrameFunctionalGroupsSequence = [item(PlanePositionSequence=[item(ImagePositionPatient=numbers((lps @ [0, 0, place(z), 1])[:3]))],
                                               SegmentIdentificationSequence=[item(ReferencedSegmentNumber=s)]) for s, z in frames]
    d.file_meta = FileMetaDataset(); d.file_meta.TransferSyntaxUID = syntax
    d.is_little_endian, d.is_implicit_VR = True, syntax == '1.2.840.10008.1.2'
    os.makedirs(os.path.dirname(name) or '.', exist_ok=True); d.save_as(name, write_like_original=False)
)";

TEST_F(LabelFiles, DicomSegInEveryForm) {
  write_labels(std::string(dicom_seg_writer) + R"(
seg('good/spaced.dcm', SpacingBetweenSlices=1.9); seg('good/thin.dcm', SliceThickness=0.95); seg('good/folder/1-1')
seg('good/implicit.dcm', syntax='1.2.840.10008.1.2'); seg('good/deflated.dcm', syntax='1.2.840.10008.1.2.1.99')
seg('good/fractional.dcm', 'FRACTIONAL'); seg('map.dcm', 'LABELMAP', {1: labels()})
subprocess.run(['gdcmconv', '--rle', 'good/fractional.dcm', 'good/rle.dcm'], check=True)
seg('plane.dcm', masks={5: tumour & (k == 5)}, SliceThickness=1.9)
seg('apart.dcm', masks={5: (i == 2) & (j == 3) & (k % 6 == 0)}, SliceThickness=1.9)
seg('uneven.dcm', place=lambda z: z + 0.37 * (z > 4), SliceThickness=1.9)
)");
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good")) {
    SCOPED_TRACE(entry);
    const LabelMap map = read(entry.path());
    EXPECT_EQ(summary(map), "1 côte 30 200/100/50, 2 Liver 420, 5 tumour 6");
    EXPECT_EQ(told.find("frames"), std::string::npos);
    expect_end_at(map, {13, 7, 6});
    const Volume flat = load(entry.path());
    const bool has_fractions = entry.path().stem() == "fractional" || entry.path().stem() == "rle";
    EXPECT_TRUE(is_label_map(flat));
    EXPECT_EQ((Vector{flat.value(0, 0, 1), flat.value(9, 9, 3), flat.value(13, 7, 6)}),
              has_fractions ? (Vector{150, 0, 150}) : (Vector{1, 0, 5}));
  }
  EXPECT_EQ(summary(read("map.dcm")), "1 côte 30 200/100/50, 2 Liver 420");
  expect_end_at(read("plane.dcm"), {13, 7, 5});
  EXPECT_EQ(read("apart.dcm").size.z, 7);
  expect_end_at(read("uneven.dcm"), {13, 7, 6.37});
  EXPECT_TRUE(contains(told, "its 5 planes are uneven"));
}

TEST_F(LabelFiles, DamagedDicomSegIsRefused) {
  write_labels(std::string(dicom_seg_writer) + R"(
seg('two/a.dcm'); seg('two/b.dcm'); whole = open('two/a.dcm', 'rb').read()
put('pixels.dcm', whole[:-100]); put('header.dcm', whole[:900])
)");
  EXPECT_TRUE(refused("pixels.dcm", "cut short"));
  EXPECT_TRUE(refused("header.dcm", "cut short"));
  EXPECT_TRUE(refused("two", "2 DICOM segmentations; choose one"));
}

}  // namespace
}  // namespace burin::test
