// condition  = all {"or" all}
// all        = factor {"and" factor}
// factor     = "not" factor | "(" condition ")" | operand [sign operand]
// operand    = name | "true" | "false" | integer | quoted text | text that starts with a digit

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/query/comparisons.h"
#include "common/query/expression.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

// Expression::kMaxDepth bounds the recursion.
// NOLINTBEGIN(misc-no-recursion)

namespace bitrade {
namespace {

using Kind = Expression::Kind;
using Operand = Expression::Operand;
using query::Comparison;
using query::TypeOf;

struct Token {
  enum class Kind { kEnd, kWord, kNumeral, kQuoted, kSign };

  Kind kind = Kind::kEnd;
  size_t start = 0;
  std::string text;  // Without its quotes.
};

bool IsWordCharacter(char c) { return absl::ascii_isalnum(c) || c == '_'; }
bool IsNumeralCharacter(char c) { return IsWordCharacter(c) || c == ',' || c == '-' || c == '+'; }
bool IsSignCharacter(char c) { return std::string_view("<>=!&|").find(c) != std::string::npos; }
bool StartsCodePoint(char c) { return (static_cast<unsigned char>(c) & 0xc0) != 0x80; }

std::string Describe(ValueType type) {
  if (type == ValueType::kInteger) return "an integer";
  return type == ValueType::kBoolean ? "true or false" : "text";
}

class Parser {
 public:
  Parser(std::string_view text, std::span<const Property> extra) : text_(text), extra_(extra) {}

  absl::StatusOr<Expression> Parse() {
    RETURN_IF_ERROR(Advance());
    ASSIGN_OR_RETURN(Expression whole, ParseList(Kind::kOr, 0));
    if (token_.kind == Token::Kind::kEnd) return whole;
    if (At(")")) return Error(token_, "this ')' closes no '('");
    return Expected("'and' or 'or'");
  }

 private:
  absl::Status Error(const Token& token, const std::string& cause) const {
    const std::string_view before = text_.substr(0, token.start);
    constexpr size_t kShown = 24;
    size_t end = std::min(text_.size(), token.start + kShown);
    while (end < text_.size() && !StartsCodePoint(text_[end])) ++end;
    const std::string place =
        token.start == text_.size()
            ? "at its end"
            : absl::StrCat("at character ", std::ranges::count_if(before, StartsCodePoint) + 1,
                           " (\"", Printable(text_.substr(token.start, end - token.start)),
                           end < text_.size() ? "...\")" : "\")");
    return absl::InvalidArgumentError(absl::StrCat("--where is wrong ", place, ": ", cause));
  }

  absl::Status Expected(const std::string& what) const {
    std::string cause = "expected " + what;
    if (token_.kind != Token::Kind::kEnd) cause += ", not '" + Printable(token_.text) + "'";
    if (At("&&") || At("&")) cause += "; write 'and'";
    if (At("||") || At("|")) cause += "; write 'or'";
    if (At("!")) cause += "; write 'not'";
    if (At("=<") || At("=>") || At("<>")) cause += "; the signs are ==, !=, <, <=, > and >=";
    return Error(token_, cause);
  }

  void TakeWhile(bool (*belongs)(char)) {
    do {
      token_.text += text_[position_++];
    } while (position_ < text_.size() && belongs(text_[position_]));
  }

  absl::Status TakeQuoted() {
    const char quote = text_[position_++];
    for (; position_ < text_.size() && text_[position_] != quote; ++position_) {
      if (text_[position_] == '\\' && position_ + 1 < text_.size()) ++position_;
      token_.text += text_[position_];
    }
    if (position_++ == text_.size()) return Error(token_, "this quotation is never closed");
    if (Printable(token_.text) != token_.text) {
      return Error(token_, "no value holds a control character");
    }
    return absl::OkStatus();
  }

  absl::Status Advance() {
    while (position_ < text_.size() && absl::ascii_isspace(text_[position_])) ++position_;
    token_ = {.kind = Token::Kind::kEnd, .start = position_, .text = ""};
    if (position_ == text_.size()) return absl::OkStatus();
    const char first = text_[position_];
    const char second = position_ + 1 < text_.size() ? text_[position_ + 1] : ' ';
    if (first == '"' || first == '\'') {
      token_.kind = Token::Kind::kQuoted;
      return TakeQuoted();
    }
    if (absl::ascii_isdigit(first == '-' || first == '+' ? second : first)) {
      token_.kind = Token::Kind::kNumeral;
      TakeWhile(IsNumeralCharacter);
    } else if (IsWordCharacter(first)) {
      token_.kind = Token::Kind::kWord;
      TakeWhile(IsWordCharacter);
    } else {
      token_.kind = Token::Kind::kSign;
      TakeWhile(IsSignCharacter(first) ? IsSignCharacter
                                       : [](char c) { return !StartsCodePoint(c); });
    }
    return absl::OkStatus();
  }

  bool At(std::string_view spelling) const {
    return token_.kind != Token::Kind::kQuoted && absl::AsciiStrToLower(token_.text) == spelling;
  }

  const Comparison* AtComparison() const {
    const auto* found = std::ranges::find_if(
        query::kComparisons, [&](const Comparison& comparison) { return At(comparison.sign); });
    return found == query::kComparisons.end() ? nullptr : found;
  }

  absl::StatusOr<Expression> ParseList(Kind kind, int depth) {
    Expression list{.kind = kind};
    while (true) {
      ASSIGN_OR_RETURN(Expression part,
                       kind == Kind::kOr ? ParseList(Kind::kAnd, depth) : ParseFactor(depth));
      list.parts.push_back(std::move(part));
      if (!At(kind == Kind::kOr ? "or" : "and")) break;
      RETURN_IF_ERROR(Advance());
    }
    return std::move(list.parts.size() == 1 ? list.parts[0] : list);
  }

  absl::StatusOr<Expression> ParseFactor(int depth) {
    if (!At("not") && !At("(")) return ParseComparison();
    const Token opening = token_;
    if (depth == Expression::kMaxDepth) {
      return Error(opening, absl::StrCat("brackets and 'not' may be nested only ",
                                         Expression::kMaxDepth, " deep"));
    }
    RETURN_IF_ERROR(Advance());
    if (opening.kind == Token::Kind::kWord) {
      Expression negation{.kind = Kind::kNot};
      ASSIGN_OR_RETURN(negation.parts.emplace_back(), ParseFactor(depth + 1));
      return negation;
    }
    ASSIGN_OR_RETURN(Expression inner, ParseList(Kind::kOr, depth + 1));
    if (token_.kind == Token::Kind::kEnd) return Error(opening, "this '(' is never closed");
    if (!At(")")) return Expected("'and', 'or' or ')'");
    RETURN_IF_ERROR(Advance());
    return inner;
  }

  absl::StatusOr<Operand> ReadOperand() const {
    if (At("true") || At("false")) return Value(At("true"));
    if (token_.kind == Token::Kind::kQuoted) return Value(token_.text);
    if (token_.kind == Token::Kind::kNumeral) {
      return Value::Parse(token_.text, ValueType::kInteger).value_or(token_.text);
    }
    if (token_.kind != Token::Kind::kWord || At("and") || At("or") || At("not")) {
      return Expected("a property or a value");
    }
    const absl::StatusOr<const Property*> property = FindProperty(token_.text, extra_);
    if (property.ok()) return *property;
    if (!absl::IsInvalidArgument(property.status())) return property.status();
    return Error(token_, std::string(property.status().message()));
  }

  absl::StatusOr<Expression> ParseComparison() {
    std::array<Token, 2> tokens = {token_, {}};
    Expression result{.kind = Kind::kTest};
    ASSIGN_OR_RETURN(result.operands.emplace_back(), ReadOperand());
    RETURN_IF_ERROR(Advance());
    const Comparison* comparison = AtComparison();
    if (comparison == nullptr) {
      const ValueType type = TypeOf(result.operands[0]);
      if (type == ValueType::kBoolean || type == ValueType::kPrinted) return result;
      if (token_.kind == Token::Kind::kSign && !At(")")) return Expected("a comparison");
      return Error(tokens[0], absl::StrCat("'", Printable(tokens[0].text), "' is ", Describe(type),
                                           ", so it must be compared with something"));
    }
    result.kind = comparison->kind;
    RETURN_IF_ERROR(Advance());
    tokens[1] = token_;
    const absl::StatusOr<Operand> right = ReadOperand();
    if (!right.ok()) {
      const ValueType type = TypeOf(result.operands[0]);
      const bool may_be_text = token_.kind == Token::Kind::kWord &&
                               (type == ValueType::kText || type == ValueType::kPrinted);
      return absl::Status(right.status().code(),
                          absl::StrCat(right.status().message(),
                                       may_be_text ? "; if it is text, put it in quotes" : ""));
    }
    result.operands.push_back(*right);
    RETURN_IF_ERROR(CheckTypes(*comparison, tokens, result.operands));
    RETURN_IF_ERROR(Advance());
    if (AtComparison() != nullptr) {
      return Error(token_, "comparisons cannot be chained; join two with 'and'");
    }
    return result;
  }

  absl::Status CheckTypes(const Comparison& comparison, const std::array<Token, 2>& tokens,
                          std::vector<Operand>& operands) const {
    for (const int side : {0, 1}) {
      const auto* property = std::get_if<const Property*>(&operands[1 - side]);
      if (property == nullptr || (*property)->type != ValueType::kText) continue;
      // In "group == 8" the 8 is text, as 2x4 would be.
      if (tokens[side].kind == Token::Kind::kNumeral) operands[side] = Value(tokens[side].text);
      const auto* constant = std::get_if<Value>(&operands[side]);
      if (constant == nullptr || (*property)->check_constant == nullptr || IsOrdering(comparison)) {
        continue;
      }
      const absl::Status status = (*property)->check_constant(constant->ToString());
      if (!status.ok()) return Error(tokens[side], std::string(status.message()));
    }
    const auto describe = [&](int side) {
      return absl::StrCat("'", Printable(tokens[side].text), "' is ",
                          Describe(TypeOf(operands[side])));
    };
    const std::array<ValueType, 2> types = {TypeOf(operands[0]), TypeOf(operands[1])};
    if (types[0] != types[1] && std::ranges::count(types, ValueType::kPrinted) == 0) {
      return Error(tokens[1], absl::StrCat(describe(0), ", but ", describe(1)));
    }
    for (const int side : {0, 1}) {
      if (IsOrdering(comparison) &&
          (types[side] == ValueType::kText || types[side] == ValueType::kBoolean)) {
        return Error(tokens[side], describe(side) + ", which only == and != can compare");
      }
    }
    return absl::OkStatus();
  }

  const std::string_view text_;
  const std::span<const Property> extra_;
  size_t position_ = 0;  // Just after `token_`.
  Token token_;
};

absl::Status CheckLength(size_t bytes) {
  if (bytes <= Expression::kMaxBytes) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      "--where takes ", bytes, " bytes when written out; the limit is ", Expression::kMaxBytes));
}

}  // namespace

absl::StatusOr<Expression> ParseExpression(std::string_view text, std::span<const Property> extra) {
  RETURN_IF_ERROR(CheckLength(text.size()));
  if (!IsUtf8(text)) return absl::InvalidArgumentError("--where is not UTF-8 text");
  ASSIGN_OR_RETURN(Expression expression, Parser(text, extra).Parse());
  RETURN_IF_ERROR(CheckLength(ToString(expression).size()));
  return expression;
}

}  // namespace bitrade

// NOLINTEND(misc-no-recursion)
