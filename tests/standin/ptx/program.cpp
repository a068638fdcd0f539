#include "tests/standin/ptx/program.h"

#include <algorithm>
#include <cctype>
#include <sstream>

namespace burin::ptx {
namespace {

int aligned(int offset, int alignment) { return (offset + alignment - 1) / alignment * alignment; }

std::vector<std::string> words_of(const std::string& opcode) {
  std::vector<std::string> words;
  std::istringstream stream(opcode);
  for (std::string word; std::getline(stream, word, '.');) words.push_back(word);
  return words;
}

/// Floats are written as their bits.
std::uint64_t bits_of(const std::string& number) {
  return number.starts_with("0f") ? std::stoull(number.substr(2), nullptr, 16) : std::stoull(number, nullptr, 0);
}

class Linker {
 public:
  Linker(const Module& module, const std::string& kernel) : module_(&module) { program.entry = add(kernel).entry; }

  Program program;

 private:
  struct Place {
    enum class Kind : std::uint8_t { narrow, wide, local, parameter, shared };
    Kind kind;
    int at;
    int bytes = 0;
  };
  struct Linked {
    int entry = -1;
    Slot way_back = 0;
    std::vector<Place> results, parameters;
    std::map<std::string, Place> places;
  };

  Slot new_slot(bool wide) { return std::exchange(program.slots, program.slots + (wide ? 2 : 1)); }

  Slot constant(std::uint64_t bits, bool wide) {
    const auto [found, is_new] = constants_.try_emplace({bits, wide}, 0);
    if (is_new) (wide ? program.constants64 : program.constants32).emplace_back(found->second = new_slot(wide), bits);
    return found->second;
  }

  Slot slot_of(const Linked& own, const std::string& name, bool wide) {
    if (std::isdigit(name[0]) != 0 || name[0] == '-') return constant(bits_of(name), wide);
    for (const auto& [prefix, first] :
         {std::pair{"%tid.", tid}, {"%ntid.", ntid}, {"%ctaid.", ctaid}, {"%nctaid.", nctaid}}) {
      if (name.starts_with(prefix)) return first + name.back() - 'x';
    }
    if (!own.places.contains(name)) throw Fault("the PTX has an unknown name, " + name);
    const Place& place = own.places.at(name);
    if (place.kind >= Place::Kind::local) return constant(place.at, wide);
    if ((place.kind == Place::Kind::wide) != wide) throw Fault("the PTX uses " + name + " at another width");
    return place.at;
  }

  void place_variables(const Function& function, Linked& own) {
    const auto in_local = [&](const Variable& variable) {
      const int at = aligned(program.local_bytes, variable.alignment);
      program.local_bytes = at + variable.bytes;
      return own.places[variable.name] = {Place::Kind::local, at, variable.bytes};
    };
    for (const Variable& variable : function.results) own.results.push_back(in_local(variable));
    for (const Variable& variable : function.locals) in_local(variable);
    for (const Variable& variable : function.shared) {
      const int at = aligned(program.shared_bytes, variable.alignment);
      program.shared_bytes = at + variable.bytes;
      own.places[variable.name] = {Place::Kind::shared, at};
    }
    for (int end = 0; const Variable& variable : function.parameters) {
      if (!function.is_kernel) {
        own.parameters.push_back(in_local(variable));
        continue;
      }
      const int at = aligned(end, variable.alignment);
      own.places[variable.name] = {Place::Kind::parameter, at};
      program.parameters.emplace_back(at, variable.bytes);
      end = at + variable.bytes;
    }
    for (const Variable& variable : function.registers) {
      for (int i = 0; i < std::max(variable.count, 1); ++i) {
        own.places[variable.name + (variable.count > 0 ? std::to_string(i) : "")] = {
            variable.bytes == 8 ? Place::Kind::wide : Place::Kind::narrow,
            static_cast<int>(new_slot(variable.bytes == 8))};
      }
    }
    program.local_bytes = aligned(program.local_bytes, 16);
  }

  /// A call has its results, if any, before the function's name, and its arguments after it.
  [[nodiscard]] std::size_t callee_operand(const Instruction& call) const {
    return call.operands.at(0).names.size() == 1 && module_->has(call.operands[0].names[0]) ? 0 : 1;
  }

  void add_call(const Linked& own, const Instruction& call) {
    const std::size_t operand = callee_operand(call);
    const Linked& callee = linked_.at(call.operands.at(operand).names.at(0));
    BasicBlock& before = program.blocks.back();
    for (std::size_t i = 0; const Place& parameter : callee.parameters)
      before.operations.push_back(
          copy_local(parameter.at, own.places.at(call.operands.at(operand + 1).names.at(i++)).at, parameter.bytes));
    before.end = BasicBlock::End::call;
    before.target = callee.entry;
    before.slot = callee.way_back;
    BasicBlock& after = start_block();
    for (const Place& result : callee.results)
      after.operations.push_back(copy_local(own.places.at(call.operands[0].names.at(0)).at, result.at, result.bytes));
  }

  BasicBlock& start_block() {
    const auto index = static_cast<int>(program.blocks.size());
    return program.blocks.emplace_back(BasicBlock{.target = index + 1});
  }

  void decode(const Linked& own, const Instruction& instruction) {
    const auto is = [&](Place::Kind kind) {
      return [&own, kind](const std::string& name) {
        return own.places.contains(name) && own.places.at(name).kind == kind;
      };
    };
    BasicBlock& block = program.blocks.back();
    const Decoding decoding{instruction,
                            words_of(instruction.opcode),
                            [&](const std::string& name, bool wide) { return slot_of(own, name, wide); },
                            is(Place::Kind::wide),
                            is(Place::Kind::local),
                            block.operations};
    if (!instruction.guard.empty() || !(decode_memory(decoding) || decode_arithmetic(decoding)))
      throw Fault("the PTX has an unknown instruction, " + instruction.opcode);
    const std::vector<std::string>& words = decoding.words;
    if (words[0] == "tex" || (words[0] == "ld" && words[1] != "param" && words[1] != "local" && words[1] != "shared"))
      ++block.loads;
  }

  void add_code(const Function& function, Linked& own) {
    own.entry = static_cast<int>(program.blocks.size());
    own.way_back = new_slot(false);
    std::map<std::string, int> labels;
    std::vector<std::pair<std::size_t, std::string>> branches;
    start_block();
    for (const Instruction& instruction : function.code) {
      if (!instruction.label.empty()) {
        if (program.blocks.back().instructions > 0 || !program.blocks.back().operations.empty()) start_block();
        labels[instruction.label] = static_cast<int>(program.blocks.size()) - 1;
        continue;
      }
      BasicBlock& block = program.blocks.back();
      ++block.instructions;
      const std::string verb = words_of(instruction.opcode)[0];
      if (verb == "bra") {
        branches.emplace_back(program.blocks.size() - 1, instruction.operands.at(0).names.at(0));
        block.negated = instruction.guard.starts_with('!');
        block.end = instruction.guard.empty() ? BasicBlock::End::jump : BasicBlock::End::branch;
        if (!instruction.guard.empty())
          block.slot = slot_of(own, instruction.guard.substr(block.negated ? 1 : 0), false);
        start_block();
      } else if (verb == "ret" && instruction.guard.empty()) {
        block.end = function.is_kernel ? BasicBlock::End::exit : BasicBlock::End::back;
        block.slot = own.way_back;
        start_block();
      } else if (verb == "call" && instruction.guard.empty()) {
        add_call(own, instruction);
      } else if (instruction.opcode == "bar.sync" && instruction.guard.empty() && instruction.operands.size() == 1) {
        block.end = BasicBlock::End::barrier;
        program.has_barrier = true;
        start_block();
      } else {
        decode(own, instruction);
      }
    }
    program.blocks.back().end = BasicBlock::End::exit;
    for (const auto& [block, label] : branches) program.blocks[block].target = labels.at(label);
  }

  const Linked& add(const std::string& name) {
    const auto [found, is_new] = linked_.try_emplace(name);
    Linked& own = found->second;
    if (!is_new && own.entry < 0) throw Fault("the PTX has a recursive function, " + name);
    if (!is_new) return own;
    const Function function = module_->parse(name);
    for (const Instruction& instruction : function.code) {
      if (instruction.opcode.starts_with("call")) add(instruction.operands.at(callee_operand(instruction)).names.at(0));
    }
    place_variables(function, own);
    add_code(function, own);
    return own;
  }

  const Module* module_;
  std::map<std::string, Linked> linked_;
  std::map<std::pair<std::uint64_t, bool>, Slot> constants_;
};

}  // namespace

Program link(const Module& module, const std::string& kernel) { return Linker(module, kernel).program; }

}  // namespace burin::ptx
