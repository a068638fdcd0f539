#include "host/input/name_table.h"
#include "tests/host/label_files.h"

namespace burin::test {
namespace {

/// "value=name" for each entry, and then its colour as bytes.
std::string entries_of(std::string_view bytes) {
  std::string text;
  for (const auto& [value, label] : parse_name_table(bytes)) {
    text += (text.empty() ? "" : " | ") + std::to_string(value) + "=" + label.name;
    for (int i = 0; label.color && i < 3; ++i)
      text += (i == 0 ? " " : "/") + std::to_string(std::lround(255 * label.color->at(i)));
  }
  return text;
}

TEST(NameTables, InEveryProgramsForm) {
  for (const char* text : {
           "# Color table\r\n0 background 0 0 0 0\r\n1 left rib 204 153 102 255\r\n\r\n17 liver 153 51 51 255\r\n",
           "#No. Label Name: R G B A\n\n1   \"left rib\"\t204 153 102 0\n17\tliver    153  51  51  0 # a note\n",
           // NOLINTNEXTLINE(readability-redundant-parentheses): they show that no comma is missing.
           ("# IDX -R- -G- -B- -A-- VIS MSH LABEL\n 0 0 0 0 0 0 0 \"Clear Label\"\n 1 204 153 102 1 1 1 \"left rib\"\n"
            "17 153 51 51 0.5 1 0 \"liver\""),
           "index\tname\tabbreviation\tcolor\n1\tleft rib\tn/a\t#cc9966\n17\tliver\tL\t#933\n",
           "\xEF\xBB\xBFMy parts,,\n,,\nColour,Name,Index\n#CC9966,\"left rib\",1.0\n\"rgb(153, 51, 51)\",liver,17\n",
           "sep=;\nindex;name;r;g;b\n1;left rib;0,8;0,6;0,4\n17;liver;0,6;0,2;0,2\n",
           "LabelValue,Name,Color_R,Color_G,Color_B,Color_A\n1,left rib,204,153,102,255\n17,liver,153,51,51,255\n",
           "# index, name, r, g, b\n1 left rib 204 153 102\n17 liver 153 51 51\n",
           "1,left rib,#cc9966\n17,liver,#993333\n",
       })
    EXPECT_EQ(entries_of(text), "1=left rib 204/153/102 | 17=liver 153/51/51") << text;
}

TEST(NameTables, TellNumbersInNamesFromCodes) {
  EXPECT_EQ(entries_of("1 Precentral_L 2001\r\n2 Precentral_R 2002\r\n\r\n"), "1=Precentral_L | 2=Precentral_R");
  EXPECT_EQ(entries_of("1 Rib 1\n2 Rib 2\n"), "1=Rib 1 | 2=Rib 2");
  EXPECT_EQ(entries_of("1 Liver\n2 Rib 2\n3 Left lung\n"), "1=Liver | 2=Rib 2 | 3=Left lung");
  EXPECT_EQ(entries_of("1 Rib 1 9 8 7 255\n2 Rib 2 9 8 7 255\n"), "1=Rib 1 9/8/7 | 2=Rib 2 9/8/7");
  EXPECT_EQ(entries_of("1\tGyrus, left\n-2\tArea 4\n"), "-2=Area 4 | 1=Gyrus, left");
}

TEST(NameTables, GiveOneLineOfUtf8) {
  EXPECT_EQ(entries_of("index,name\n1,c\xF4te\n2,\"a,\n\"\"b\"\"\"\n"), "1=côte | 2=a, \"b\"");
  EXPECT_EQ(entries_of({"\xFF\xFE\x31\0 \0\xF4\0", 8}), "1=ô");
  EXPECT_EQ(clean_name("a\x81\x01"), "a?");
}

TEST(NameTables, LeaveOutMachinePalettes) {
  EXPECT_EQ(entries_of("1 a 255 0 0\n2 b 0 0 255\n"), "1=a 255/0/0 | 2=b 0/0/255");
  EXPECT_EQ(entries_of("1 a 255 0 0\n2 b 0 255 0\n3 c 0 0 255\n4 d 255 128 0\n5 e 0 255 255\n6 f 185 170 155\n"),
            "1=a | 2=b | 3=c | 4=d | 5=e | 6=f");
}

TEST(NameTables, NameTheBadLine) {
  const NamedValues<const char*> cases{
      {"# a\n1 rib\nliver 2\n", "line 3: expected a label value"},
      {"1 rib\n2\n", "line 2: expected a value and a name"},
      {"1 rib 9 8 7 255\n2 liver 9 8\n", "line 2: expected a value, a name, and red"},
      {"1 rib 9 8 7 255\n2 liver 9 x 7 255\n", "line 2: "},
      {"1 rib 300 8 7 255\n", "line 1: expected a colour from 0 to 255"},
      {"1 rib\n1 liver\n", "line 2: the value 1 has another name in line 1"},
      {"index,name\n1,\"a\nb\"\n2.5,c\n", "line 4: expected a label value"},
      {"index;name\n1.000;rib\n", "line 2: expected a label value"},
      {"index,name\n1,rib, left\n", "line 2: expected 2 columns"},
      {"index,name\n1,\"rib\n2,liver\n", "line 2: a quote is not closed"},
      {"index,name,color\n1,rib,#12\n", "line 2: expected a colour"},
      {"index,color\n1,#cc9966\n", "line 1: expected a label value, or a heading with"},
      {"# nothing\n", "no lines with a value and a name"}};
  for (const auto& bad : cases) EXPECT_TRUE(refuses([&] { entries_of(bad.first); }, bad.second)) << bad.first;
}

TEST_F(LabelFiles, TablesAreFoundBesideTheFile) {
  write_labels("for name in 'a.nii.gz', 'sub-1_dseg.nii': nifti(name, labels())");
  for (const char* name : {"a.nii.txt", "a.ctbl", "a.txt", "a.tsv", "a.CSV", "a_ColorTable.ctbl"}) {
    const fs::path table = folder.write(name, "1 rib\n");
    EXPECT_EQ(summary(read("a.nii.gz")), "1 rib 30, 2 2 462");
    EXPECT_TRUE(contains(told, "a.nii.gz: taking names from " + table.string()));
    fs::remove(table);
  }
  folder.write("dseg.tsv", "index\tname\n2\tliver\n");
  EXPECT_EQ(summary(read("sub-1_dseg.nii")), "1 1 30, 2 liver 462");

  folder.write("a.txt", "Scanned on Monday.\n");
  EXPECT_EQ(summary(read("a.nii.gz")), "1 1 30, 2 2 462");
  EXPECT_TRUE(contains(told, "not taking names from " + (folder / "a.txt").string() + ": line 1"));
  EXPECT_TRUE(refuses([&] { static_cast<void>(read("a.nii.gz", "a.txt")); }, "a.txt: line 1"));
  EXPECT_TRUE(refuses([&] { static_cast<void>(read("a.nii.gz", "none.txt")); }, "none.txt: no such file"));
  folder.write("other.txt", "7 spleen\n");
  static_cast<void>(read("a.nii.gz", "other.txt"));
  EXPECT_TRUE(contains(told, "other.txt: it names none of the labels"));
}

}  // namespace
}  // namespace burin::test
