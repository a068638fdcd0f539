// The command line's flags and help. CLI11 is slow to compile, so only this file includes it.
#include <CLI/CLI.hpp>
#include <cstdio>

#include "app/cli/commands.h"
#include "app/plate_flags.h"
#include "host/scene/camera.h"
#include "host/scene/keys.h"

namespace burin::cli {

namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "burin " BURIN_VERSION);
    app_.require_subcommand(0, 1)->fallthrough();
    add_backend(app_);
    app_.footer(
        R"(INPUT is a volume (NIfTI, NRRD, MetaImage, DICOM, MGZ, MRC, TIFF or raw), a folder of slices, phantom:NAME,
or a scene (.json).

Examples:
  burin render head.nii.gz -o head.png -o head.svg
  burin render ct.nrrd --iso 300 --view left --size 2000x1500 -o skull.png
  burin render abdomen_seg.nii.gz --hide 'rib*' -o plate.svg
  burin view head.nii.gz
  burin render --help)");
    add_render();
    add_view();
    add_info();
    add_parts();
    add_probe();
    add_measure();
    add_export();
    add_bench();
    add_devices();
  }

  int run(int argc, char** argv) {
    try {
      Words names;
      for (const CLI::App* command : app_.get_subcommands({})) names.emplace_back(command->get_name());
      if (argc > 1 && argv[1][0] != '-') static_cast<void>(choose("command", argv[1], names));
    } catch (const Error& error) {
      throw UsageError(error.what());
    }
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& help) {
      return app_.exit(help);
    } catch (const CLI::ParseError& error) {
      throw UsageError(std::string(error.what()) + " (see --help)");
    }
    if (!app_.get_subcommands().empty()) return 0;
    std::fputs(app_.help().c_str(), stderr);
    return 2;
  }

 private:
  template <class Enum>
  static void add_choice(CLI::App& command, const std::string& flag, Enum& value, const char* help) {
    const Words names = names_of<Enum>();
    const auto store = [&value, flag](const std::string& name) { value = parse_enum<Enum>(flag, name); };
    command.add_option_function<std::string>(flag, store, help)
        ->check(CLI::IsMember(std::vector<std::string>(names.begin(), names.end())))
        ->type_name("");
  }

  static CLI::Option* add_text(CLI::App& command, const std::string& flag, std::optional<std::string>& value,
                               const std::string& help) {
    return command.add_option_function<std::string>(flag, [&value](const std::string& text) { value = text; }, help);
  }

  void add_backend(CLI::App& command) {
    add_choice(command, "--backend", backend_.backend, "Where kernels run");
    command.add_option("--threads", backend_.threads, "CPU threads; by default one for each core")
        ->check(CLI::Range(0, 1024).description(""))
        ->type_name("N");
    add_choice(command, "--simd", backend_.simd, "The CPU's instruction set");
  }

  CLI::App& add_command(const std::string& name, const std::string& help, const std::string& examples) {
    CLI::App& command = *app_.add_subcommand(name, help)->fallthrough(false)->footer("Examples:\n" + examples);
    add_backend(command);
    return command;
  }

  void add_input(CLI::App& command) {
    command.add_option("INPUT", scene_.input, "A volume, phantom:NAME, or a scene (.json)")->required()->type_name("");
    using Spell = std::string (*)(const std::string&);
    const auto reading = [&](const char* flag, const std::string& key, const char* form, const char* help,
                             Spell spell) {
      const auto store = [this, key, spell](const std::string& text) {
        scene_.assignments.push_back("volumes.0.read." + key + "=" + spell(text));
      };
      command.add_option_function<std::string>(flag, store, help)->type_name(form)->group("Reading");
    };
    const Spell number = [](const std::string& text) { return text; };
    const Spell word = [](const std::string& text) { return "\"" + text + "\""; };
    const Spell three = [](const std::string& text) {
      std::string list = lower_case(text);
      std::ranges::replace(list, 'x', ',');
      return "[" + (list.find(',') == std::string::npos ? list + "," + list + "," + list : list) + "]";
    };
    reading("--frame", "frame", "N", "Of a series in time, or of several channels; from 0", number);
    reading("--series", "series", "NUMBER", "Of a DICOM folder, as burin info lists them", word);
    reading("--spacing", "spacing", "X,Y,Z", "The voxels' size in millimetres, in place of the file's", three);
    reading("--flip", "flip", "AXES", "Mirror these voxel axes, such as x or yz", word);
    reading("--downsample", "downsample", "N", "Average N voxels along each axis while reading", number);
    reading("--raw-size", "size", "XxYxZ", "Of a raw file", three);
    reading("--raw-type", "type", "NAME", "Of a raw file, such as uint8, int16 or float32", word);
    reading("--header-bytes", "header_bytes", "N", "To skip in a raw file", number);
    command
        .add_flag_callback(
            "--big-endian", [this] { scene_.assignments.emplace_back("volumes.0.read.big_endian=true"); },
            "Of a raw file")
        ->group("Reading");
  }

  void add_scene(CLI::App& command) {
    add_input(command);
    add_text(command, "--style", scene_.style, list_of(names_of<Style>()) + "; by default ink")->type_name("NAME");
    add_text(command, "--iso", scene_.iso, "The value on the surface, in the file's units; or skin, or bone")
        ->type_name("VALUE");
    add_text(command, "--size", scene_.size, "In pixels; by default 1024x1024")->type_name("WxH");
    add_text(command, "--view", scene_.view, list_of(view_names()) + ", or AZIMUTH,ELEVATION")->type_name("VIEW");
    add_text(command, "--preset", scene_.preset, "A file of keys for hatch, contour and pen")->type_name("FILE");
    command.add_option("--set", scene_.assignments, "Any key of the scene; may be repeated")
        ->allow_extra_args(false)
        ->type_name("KEY=VALUE");
    add_text(command, "--segmentation", scene_.segmentation, "A label map, or a folder of masks")
        ->type_name("FILE")
        ->group("Parts");
    add_text(command, "--names", scene_.names, "A table of the labels' names and colours")
        ->type_name("FILE")
        ->group("Parts");
    add_text(command, "--show", scene_.show, "Only these parts: names with * or values, with commas between")
        ->type_name("LIST")
        ->group("Parts");
    add_text(command, "--hide", scene_.hide, "Not these parts")->type_name("LIST")->group("Parts");
    for (const PlateFlag& flag : plate_flags()) {
      const auto store = [this, &flag](const std::string& text) { scene_.plate.emplace_back(flag.name, text); };
      CLI::Option* option =
          flag.form == nullptr
              ? command.add_flag_callback(
                    flag.name, [store] { store(""); }, flag.help)
              : command.add_option_function<std::string>(flag.name, store, flag.help)->type_name(flag.form);
      option->trigger_on_parse()->group("Plates");
    }
  }

  void add_shorthand(CLI::App& command, const char* flag, const std::string& key, const char* help) {
    command
        .add_option_function<std::string>(
            flag, [this, key](const std::string& text) { scene_.assignments.push_back(key + "=" + text); }, help)
        ->type_name("NUMBER");
  }

  void add_render() {
    CLI::App& command = add_command("render", "Draw a volume", R"(  burin render head.nii.gz -o head.png -o head.svg
  burin render ct.nrrd --style surface --iso -500 --view 30,15 -o skin.png
  burin render head.nii.gz --set hatch.spacing=6 -o coarse.svg --save-scene head.json
  burin render head.nii.gz --style pencil --width 180 --dpi 600 -o plate.png -o plate.pdf
  burin render head.nii.gz --turntable 360 -o turn_###.png)");
    command.add_option("-o,--output", render_.outputs, ".png, .svg, .pdf, or .json for the strokes; may be repeated")
        ->required()
        ->allow_extra_args(false)
        ->type_name("FILE");
    add_scene(command);
    command.add_option("--save-scene", render_.scene_file, "Also write the scene, with every automatic choice")
        ->type_name("FILE");
    command
        .add_option("--save-stages", render_.stages_prefix,
                    "Also write PREFIXdepth.nrrd, and normal, curvature, directions and tone")
        ->type_name("PREFIX");
    command.add_flag("--contact-sheet", render_.contact_sheet, "Draw likely surfaces and views, each with its flags");
    add_shorthand(command, "--dpi", "print.dpi", "A PNG's resolution: the same drawing, sharper");
    add_shorthand(command, "--width", "print.width", "The width on paper, in millimetres");
    add_shorthand(command, "--plotter", "print.plotter",
                  "Make vector files for a plotter whose pen is this many millimetres wide");
    command.add_flag_callback(
        "--transparent", [this] { scene_.assignments.emplace_back("transparent=true"); }, "No background");
    command
        .add_option("--turntable", render_.turntable,
                    "Draw a full turn in N frames; a run of # in FILE becomes their number")
        ->check(CLI::Range(1, 100000).description(""))
        ->type_name("N");
    command.add_option("--animate", render_.animate, "Draw the warps' keyframes in N frames")
        ->check(CLI::Range(1, 100000).description(""))
        ->type_name("N");
    command.add_option("--frames", render_.frames, "Only the frames from A up to, but not including, B")
        ->type_name("A:B");
    command.add_flag("--no-coherence", render_.no_coherence, "Place each frame's strokes afresh");
    command.callback([this] { render(scene_, render_, backend_); });
  }

  void add_view() {
    CLI::App& command =
        add_command("view", "Explore a volume in a window", "  burin view\n  burin view head.nii.gz --style surface");
    add_scene(command);
    command.get_option("INPUT")->required(false);
    command.add_option("--screenshot", view_.screenshot, "Save the window once the picture is complete, and quit")
        ->type_name("FILE");
    command.add_option("--panel", view_.panel, "The panel to start with, such as pipeline")->type_name("NAME");
    command.add_option("--window", view_.window, "The window's size; by default the last one")->type_name("WxH");
    command.add_option("--ui-scale", view_.ui_scale, "The size of the controls; by default the screen's")
        ->check(CLI::Range(0.5, 4.0).description(""))
        ->type_name("FACTOR");
    command.add_flag("--no-interop", view_.no_interop,
                     "Copy frames through the host, even where CUDA and OpenGL could share them");
    command.callback([this] {
      view_.scene = scene_;
      view_.backend = backend_;
      view(view_);
    });
  }

  void add_info() {
    CLI::App& command =
        add_command("info", "Print a volume's size, geometry and values", "  burin info head.nii.gz --json");
    add_input(command);
    command.add_flag("--json", as_json_, "Print JSON");
    command.callback([this] { info(scene_, as_json_); });
  }

  void add_parts() {
    CLI::App& command = add_command(
        "parts", "List the parts, with their volumes and mean values",
        "  burin parts abdomen_seg.nii.gz\n  burin parts ct.nii.gz --segmentation seg.nrrd --names table.txt --json");
    add_scene(command);
    CLI::Option* json = command.add_flag("--json", parts_.json, "Print JSON");
    command.add_flag("--csv", parts_.csv, "Print CSV")->excludes(json);
    command.add_option("-o,--output", parts_.csv_file, "Also write the table, as .csv")->type_name("FILE");
    command.add_option("--volume", parts_.volume, "Which of a scene's volumes, from 0")->type_name("N");
    command.callback([this] { parts(scene_, parts_, backend_); });
  }

  static CLI::Option* add_place(CLI::App& command, std::vector<ProbePlace>& places, const char* flag,
                                ProbePlace::Kind kind, const char* help) {
    const auto store = [&places, kind](const std::string& text) { places.push_back({kind, text}); };
    return command.add_option_function<std::string>(flag, store, help)->trigger_on_parse();
  }

  static void add_points(CLI::App& command, std::vector<ProbePlace>& places) {
    add_place(command, places, "--at", ProbePlace::Kind::at, "A point in world millimetres; may be repeated")
        ->type_name("X,Y,Z");
    add_place(command, places, "--pixel", ProbePlace::Kind::pixel, "The surface under a pixel; may be repeated")
        ->type_name("X,Y");
  }

  void add_measure() {
    CLI::App& command = add_command("measure", "Print lengths and angles along points, as JSON",
                                    "  burin measure head.nii.gz --at -30,70,10 --at 30,70,10 --path surface\n  burin "
                                    "measure head.json -o lengths.csv");
    add_scene(command);
    add_points(command, measure_.places);
    add_choice(command, "--path", measure_.path, "Through the air, or the shortest way over the surface");
    command.add_option("-o,--output", measure_.csv_file, "Also write a table, as .csv")->type_name("FILE");
    command.add_option("--volume", measure_.volume, "Which of a scene's volumes, from 0")->type_name("N");
    command.callback([this] { measure(scene_, measure_, backend_); });
  }

  void add_probe() {
    CLI::App& command =
        add_command("probe", "Print the value, normal and curvature at points, as JSON",
                    "  burin probe phantom:sphere --at 20,0,0 --at -3,2,1\n  burin probe head.json --pixel 512,400");
    add_scene(command);
    add_points(command, probe_.places);
    add_place(command, probe_.places, "--line", ProbePlace::Kind::line,
              "The values between two points; may be repeated")
        ->type_name("X,Y,Z,X,Y,Z");
    command.add_option("--samples", probe_.samples, "Along a line; by default 100")
        ->check(CLI::Range(2, 1000000).description(""))
        ->type_name("N");
    add_choice(command, "--rule", probe_.rule, "Where along a pixel's ray to stop");
    command.add_option("--volume", probe_.volume, "Which of a scene's volumes, from 0")->type_name("N");
    command.callback([this] { probe(scene_, probe_, backend_); });
  }

  void add_export() {
    CLI::App& command = add_command(
        "export", "Write the edited, deformed volume",
        "  burin export warped.json --grow -o warped.nii.gz\n  burin export warped.json --displacement -o field.nrrd");
    command.add_option("-o,--output", export_file_, ".nrrd, .nii or .nii.gz")->required()->type_name("FILE");
    add_scene(command);
    command.add_flag("--grow", export_.grow, "Grow the grid to fit the deformed volume");
    command.add_flag("--displacement", export_.displacement, "The displacement field, as ITK and ANTs read it");
    command.add_flag("--parts", export_.parts,
                     "The parts that show, as a label map; a .seg.nrrd keeps names and colours");
    command.add_flag("--tags", export_.tags, "The tags, as a label map");
    command
        .add_option_function<int>(
            "--selection", [this](int index) { export_.selection = index; }, "A selection volume, from 0")
        ->type_name("N");
    command.add_option("--volume", export_.volume, "Which of a scene's volumes, from 0")->type_name("N");
    command.callback([this] { export_file(scene_, export_file_, export_, backend_); });
  }

  void add_bench() {
    CLI::App& command = add_command("bench", "Time whole frames and each kernel",
                                    "  burin bench head.nii.gz --frames 50 --trace trace.json");
    add_scene(command);
    command.add_option("--frames", bench_.frames, "How many, after one to warm up; by default 20")
        ->check(CLI::Range(1, 100000).description(""))
        ->type_name("N");
    command.add_option("--vary", bench_.vary, "What changes before each frame")
        ->check(CLI::IsMember({"camera", "deform"}))
        ->type_name("");
    command.add_option("--trace", bench_.trace_file, "Write every launch as a Chrome trace")->type_name("FILE");
    command.add_flag("--json", as_json_, "Print JSON");
    command.callback([this] { bench(scene_, bench_, as_json_, backend_); });
  }

  void add_devices() {
    CLI::App& command = add_command("devices", "List the back ends", "  burin devices --check");
    command.add_flag("--check", check_, "Compare each kernel on the GPU with the CPU");
    command.add_option("--report", report_file_, "Also time each kernel, and write all of it to this Markdown file")
        ->type_name("FILE");
    command.callback([this] { devices(check_, report_file_, backend_); });
  }

  CLI::App app_{"Burin turns a CT or MRI scan into an illustration.", "burin"};
  BackendOptions backend_;
  SceneFlags scene_;
  RenderFlags render_;
  ViewFlags view_;
  BenchFlags bench_;
  ProbeFlags probe_;
  PartsFlags parts_;
  MeasureFlags measure_;
  ExportOptions export_;
  std::string export_file_;
  std::string report_file_;
  bool as_json_ = false, check_ = false;
};

}  // namespace
}  // namespace burin::cli

int main(int argc, char** argv) {
  return burin::run_program([&] { return burin::cli::CommandLine().run(argc, argv); });
}
