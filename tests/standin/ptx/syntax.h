// The text of PTX, after NVIDIA's "Parallel Thread Execution ISA".
#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace burin::ptx {

/// Code that cannot be run, or a fault of code that runs.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A register, a variable or a number; an address, which is one of those and an offset; or a list of them.
struct Operand {
  std::vector<std::string> names;
  std::int64_t offset = 0;
};

struct Instruction {
  std::string label;  ///< If this is set, nothing else is.
  std::string guard;  ///< A predicate, perhaps after a `!`.
  std::string opcode;
  std::vector<Operand> operands;
};

/// Registers, or bytes of parameters, or of local or shared memory.
struct Variable {
  std::string name;
  int bytes = 0;
  int alignment = 1;
  int count = 0;  ///< Of registers that are numbered from 0.
};

/// The variables of its inner scopes have the scope's number in their names.
struct Function {
  bool is_kernel = false;
  std::vector<Variable> results, parameters, registers, locals, shared;
  std::vector<Instruction> code;
};

/// The functions of one file. Each is parsed when it is asked for.
class Module {
 public:
  explicit Module(std::string text);

  [[nodiscard]] bool has(const std::string& name) const { return places_.contains(name); }
  [[nodiscard]] Function parse(const std::string& name) const;

 private:
  std::string text_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace burin::ptx
