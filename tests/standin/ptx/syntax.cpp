#include "tests/standin/ptx/syntax.h"

#include <algorithm>
#include <cctype>
#include <ranges>

namespace burin::ptx {
namespace {

/// Words and single signs, without comments and line numbers.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { advance(); }

  [[nodiscard]] std::string_view peek() const { return next_; }
  std::string take() {
    if (next_.empty()) throw Fault("the PTX ends within a function");
    std::string word(next_);
    advance();
    return word;
  }
  bool takes(std::string_view word) {
    if (next_ != word) return false;
    advance();
    return true;
  }
  void expect(std::string_view word) {
    if (!takes(word)) throw Fault("the PTX has " + std::string(next_) + " in place of " + std::string(word));
  }

 private:
  void advance() {
    const auto skip = [&](std::size_t count) { rest_.remove_prefix(std::min(count, rest_.size())); };
    skip(rest_.find_first_not_of(" \t\r\n"));
    while (rest_.starts_with("//") || rest_.starts_with(".loc\t") || rest_.starts_with(".loc ") ||
           rest_.starts_with(".pragma")) {
      skip(rest_.find('\n'));
      skip(rest_.find_first_not_of(" \t\r\n"));
    }
    next_ = rest_.substr(0, std::max<std::size_t>(rest_.find_first_of(" \t\r\n,;:()[]{}<>+@"), 1));
    skip(next_.size());
  }

  std::string_view rest_, next_;
};

/// What follows `.reg`, `.param`, `.local` or `.shared`.
Variable variable(Tokens& tokens) {
  Variable own;
  if (tokens.takes(".align")) own.alignment = std::stoi(tokens.take());
  const std::string type = tokens.take();
  own.bytes = type == ".pred" ? 4 : std::stoi(type.substr(2)) / 8;
  own.alignment = std::max(own.alignment, own.bytes);
  while (tokens.peek().starts_with('.')) {  // What a pointer points to.
    if (tokens.take() == ".align") tokens.take();
  }
  own.name = tokens.take();
  if (tokens.takes("<")) own.count = std::stoi(tokens.take());
  if (tokens.takes("[")) own.bytes *= std::stoi(tokens.take());
  if (!tokens.takes(">")) tokens.takes("]");
  return own;
}

std::vector<Variable> parameter_list(Tokens& tokens) {
  std::vector<Variable> list;
  if (!tokens.takes("(")) return list;
  while (!tokens.takes(")")) {
    tokens.expect(".param");
    list.push_back(variable(tokens));
    tokens.takes(",");
  }
  return list;
}

class BodyParser {
 public:
  BodyParser(Tokens& tokens, Function& function) : tokens_(&tokens), function_(&function) {}

  void run() {
    do {
      if (tokens_->takes("{")) {
        scopes_.emplace_back();
      } else if (tokens_->takes("}")) {
        scopes_.pop_back();
      } else if (tokens_->takes(".reg")) {
        declare(function_->registers);
      } else if (tokens_->takes(".param") || tokens_->takes(".local")) {
        declare(function_->locals);
      } else if (tokens_->takes(".shared")) {
        declare(function_->shared);
      } else {
        function_->code.push_back(instruction());
      }
    } while (!scopes_.empty());
  }

 private:
  void declare(std::vector<Variable>& list) {
    Variable own = variable(*tokens_);
    tokens_->expect(";");
    if (scopes_.size() > 1) {
      const std::string unique = own.name + "#" + std::to_string(list.size());
      own.name = scopes_.back()[own.name] = unique;
    }
    list.push_back(own);
  }

  std::string name() {
    std::string word = tokens_->take();
    for (const auto& scope : std::views::reverse(scopes_)) {
      if (scope.contains(word)) return scope.at(word);
    }
    return word;
  }

  Operand operand() {
    Operand own;
    int depth = 0;
    do {
      if (tokens_->takes("[") || tokens_->takes("{") || tokens_->takes("(")) {
        ++depth;
      } else if (tokens_->takes("]") || tokens_->takes("}") || tokens_->takes(")")) {
        --depth;
      } else if (tokens_->takes("+")) {
        own.offset = std::stoll(tokens_->take());
      } else if (!tokens_->takes(",")) {
        own.names.push_back(name());
      }
    } while (depth > 0);
    return own;
  }

  Instruction instruction() {
    Instruction own;
    if (tokens_->takes("@")) own.guard = name();
    own.opcode = tokens_->take();
    if (tokens_->takes(":")) return {own.opcode, "", "", {}};
    while (!tokens_->takes(";")) {
      own.operands.push_back(operand());
      tokens_->takes(",");
    }
    return own;
  }

  Tokens* tokens_;
  Function* function_;
  std::vector<std::map<std::string, std::string>> scopes_;
};

/// Reads up to a function's body, or to the end of its declaration. Returns its name.
std::string heading(Tokens& tokens, Function& function) {
  function.is_kernel = tokens.take() == ".entry";
  function.results = parameter_list(tokens);
  std::string name = tokens.take();
  function.parameters = parameter_list(tokens);
  while (tokens.peek() != "{" && tokens.peek() != ";") tokens.take();
  return name;
}

}  // namespace

Module::Module(std::string text) : text_(std::move(text)) {
  for (const char* word : {".entry ", ".func "}) {
    for (std::size_t at = text_.find(word); at != std::string::npos; at = text_.find(word, at + 1)) {
      if (text_.compare(text_.rfind('\n', at) + 1, 1, ".") != 0) continue;
      Tokens tokens(std::string_view(text_).substr(at));
      Function function;
      const std::string name = heading(tokens, function);
      if (tokens.peek() == "{") places_[name] = at;
    }
  }
}

Function Module::parse(const std::string& name) const {
  if (!has(name)) throw Fault("the PTX has no function " + name);
  Tokens tokens(std::string_view(text_).substr(places_.at(name)));
  Function function;
  heading(tokens, function);
  BodyParser(tokens, function).run();
  return function;
}

}  // namespace burin::ptx
