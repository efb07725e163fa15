#include "common/formats/text/latex_text.h"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "common/util/text.h"

namespace bitrade::formats {
namespace {

struct Spelling {
  char32_t character;
  const char* latex;
};

constexpr auto kMathSymbols = std::to_array<Spelling>({
    {U'α', "\\alpha"},       {U'β', "\\beta"},       {U'γ', "\\gamma"},     {U'δ', "\\delta"},
    {U'ϵ', "\\epsilon"},     {U'ε', "\\varepsilon"}, {U'ζ', "\\zeta"},      {U'η', "\\eta"},
    {U'θ', "\\theta"},       {U'ϑ', "\\vartheta"},   {U'ι', "\\iota"},      {U'κ', "\\kappa"},
    {U'λ', "\\lambda"},      {U'μ', "\\mu"},         {U'ν', "\\nu"},        {U'ξ', "\\xi"},
    {U'π', "\\pi"},          {U'ϖ', "\\varpi"},      {U'ρ', "\\rho"},       {U'ϱ', "\\varrho"},
    {U'σ', "\\sigma"},       {U'ς', "\\varsigma"},   {U'τ', "\\tau"},       {U'υ', "\\upsilon"},
    {U'ϕ', "\\phi"},         {U'φ', "\\varphi"},     {U'χ', "\\chi"},       {U'ψ', "\\psi"},
    {U'ω', "\\omega"},       {U'Γ', "\\Gamma"},      {U'Δ', "\\Delta"},     {U'Θ', "\\Theta"},
    {U'Λ', "\\Lambda"},      {U'Ξ', "\\Xi"},         {U'Π', "\\Pi"},        {U'Σ', "\\Sigma"},
    {U'Υ', "\\Upsilon"},     {U'Φ', "\\Phi"},        {U'Ψ', "\\Psi"},       {U'Ω', "\\Omega"},
    {U'∞', "\\infty"},       {U'ℓ', "\\ell"},        {U'ℵ', "\\aleph"},     {U'∂', "\\partial"},
    {U'∇', "\\nabla"},       {U'′', "\\prime"},      {U'±', "\\pm"},        {U'∓', "\\mp"},
    {U'×', "\\times"},       {U'÷', "\\div"},        {U'∘', "\\circ"},      {U'⋆', "\\star"},
    {U'∗', "\\ast"},         {U'⋄', "\\diamond"},    {U'⊕', "\\oplus"},     {U'⊖', "\\ominus"},
    {U'⊗', "\\otimes"},      {U'⊙', "\\odot"},       {U'†', "\\dagger"},    {U'‡', "\\ddagger"},
    {U'△', "\\triangle"},    {U'○', "\\bigcirc"},    {U'♠', "\\spadesuit"}, {U'♡', "\\heartsuit"},
    {U'♢', "\\diamondsuit"}, {U'♣', "\\clubsuit"},   {U'♯', "\\sharp"},     {U'♭', "\\flat"},
    {U'♮', "\\natural"},     {U'⊤', "\\top"},        {U'⊥', "\\bot"},       {U'←', "\\leftarrow"},
    {U'→', "\\rightarrow"},  {U'↑', "\\uparrow"},    {U'↓', "\\downarrow"}, {U'≤', "\\leq"},
    {U'≥', "\\geq"},
});

// LaTeX has no commands for the Greek letters that look Latin.
constexpr std::u32string_view kLookAlikes = U"ΑΒΕΖΗΙΚΜΝΟΡΤΧο";
constexpr std::string_view kLookedLike = "ABEZHIKMNOPTXo";

// Of two commands for one accent, the first is for math mode.
constexpr auto kAccents = std::to_array<Spelling>({
    {U'\u0300', "\\grave"},
    {U'\u0300', "\\`"},
    {U'\u0301', "\\acute"},
    {U'\u0301', "\\'"},
    {U'\u0302', "\\hat"},
    {U'\u0302', "\\widehat"},
    {U'\u0303', "\\tilde"},
    {U'\u0303', "\\widetilde"},
    {U'\u0304', "\\bar"},
    {U'\u0304', "\\overline"},
    {U'\u0307', "\\dot"},
    {U'\u0308', "\\ddot"},
    {U'\u0308', "\\\""},
    {U'\u030c', "\\check"},
    {U'\u20d7', "\\vec"},
});

constexpr auto kTextEscapes = std::to_array<Spelling>({
    {U'#', "\\#"},
    {U'$', "\\$"},
    {U'%', "\\%"},
    {U'&', "\\&"},
    {U'_', "\\_"},
    {U'{', "\\{"},
    {U'}', "\\}"},
    {U'\\', "\\textbackslash"},
    {U'^', "\\textasciicircum"},
    {U'~', "\\textasciitilde"},
    {U'<', "\\textless"},
    {U'>', "\\textgreater"},
    {U'|', "\\textbar"},
});

constexpr std::u32string_view kSubscripts = U"₀₁₂₃₄₅₆₇₈₉";
constexpr std::u32string_view kSuperscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

const char* Spell(std::span<const Spelling> spellings, char32_t character) {
  const auto found = std::ranges::find(spellings, character, &Spelling::character);
  return found == spellings.end() ? nullptr : found->latex;
}

std::optional<std::string> Unspell(std::span<const Spelling> spellings, absl::string_view command) {
  for (const auto& [character, latex] : spellings) {
    if (command != latex) continue;
    std::string text;
    AppendCodePoint(character, text);
    return text;
  }
  return std::nullopt;
}

// Whether pdflatex's default fonts have `character`, which is beyond ASCII.
bool IsLatinLetter(char32_t character) {
  constexpr std::u32string_view kMissing = U"ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";
  return character >= U'À' && character <= U'ž' && kMissing.find(character) == kMissing.npos;
}

// One character for math mode, or nothing if it is no letter, digit or known symbol.
std::string MathCharacter(char32_t c) {
  if (c < 0x80) return absl::ascii_isalnum(c) ? std::string(1, static_cast<char>(c)) : "";
  if (const size_t at = kLookAlikes.find(c); at != kLookAlikes.npos) return {kLookedLike[at]};
  const char* symbol = Spell(kMathSymbols, c);
  return symbol == nullptr ? "" : symbol;
}

// Removes a number or one character from `rest`, with any accents. Empty if there is neither.
std::string TakeAtom(std::u32string_view& rest) {
  const auto at_digit = [&rest] { return !rest.empty() && rest[0] >= '0' && rest[0] <= '9'; };
  const bool is_number = at_digit();
  std::string atom;
  do {
    std::string piece = rest.empty() ? "" : MathCharacter(rest[0]);
    if (piece.empty()) break;
    for (rest.remove_prefix(1); !rest.empty() && Spell(kAccents, rest[0]) != nullptr;
         rest.remove_prefix(1)) {
      piece = absl::StrCat(Spell(kAccents, rest[0]), "{", piece, "}");
    }
    atom += piece;
  } while (is_number && at_digit());
  return atom;
}

// Removes a subscript or superscript, written after `sign` or in small `digits`.
std::string TakeScript(char sign, std::u32string_view digits, std::u32string_view& rest) {
  std::string script;
  if (rest.starts_with(sign)) {
    std::u32string_view after = rest.substr(1);
    script = TakeAtom(after);
    if (!script.empty()) rest = after;
  }
  for (; !rest.empty() && digits.find(rest[0]) != digits.npos; rest.remove_prefix(1)) {
    script += static_cast<char>('0' + digits.find(rest[0]));
  }
  return script.empty() ? "" : absl::StrCat(std::string(1, sign), "{", script, "}");
}

std::u32string CodePoints(absl::string_view text) {
  std::u32string code_points;
  while (!text.empty()) code_points += TakeCodePoint(text);
  return code_points;
}

void AppendTextCharacter(char32_t c, std::string& out) {
  if (const char* escape = Spell(kTextEscapes, c)) {
    absl::StrAppend(&out, escape, absl::ascii_isalpha(escape[1]) ? "{}" : "");
  } else if (c == '-' && out.ends_with('-')) {
    out += "{}-";  // Two would make a dash.
  } else if (c < 0x80) {
    out += absl::ascii_isprint(c) ? static_cast<char>(c) : ' ';
  } else if (const std::string symbol = MathCharacter(c); !symbol.empty()) {
    absl::StrAppend(&out, "$", symbol, "$");
  } else if (IsLatinLetter(c)) {
    AppendCodePoint(c, out);
  } else {
    // Only the engines that read Unicode have \Umathchar.
    const char32_t shown = c == kNotUtf8 ? U'\ufffd' : c;
    absl::StrAppendFormat(&out, "\\ifx\\Umathchar\\undefined[U+%04X]\\else{}", uint32_t{shown});
    AppendCodePoint(shown, out);
    out += "\\fi{}";
  }
}

}  // namespace

std::string LatexText(absl::string_view text) {
  std::string out;
  while (!text.empty()) AppendTextCharacter(TakeCodePoint(text), out);
  return out;
}

std::string LatexLabel(absl::string_view label) {
  if (std::ranges::all_of(label, absl::ascii_isdigit)) return std::string(label);
  const std::u32string code_points = CodePoints(label);
  std::u32string_view rest = code_points;
  std::string math = TakeAtom(rest);
  if (!math.empty()) {
    const bool primed = rest.starts_with('\'');
    for (; rest.starts_with('\''); rest.remove_prefix(1)) math += '\'';
    math += TakeScript('_', kSubscripts, rest);
    if (!primed) math += TakeScript('^', kSuperscripts, rest);
  }
  return rest.empty() ? math : absl::StrCat("\\mbox{", LatexText(label), "}");
}

double LatexPoints(absl::string_view text) {
  double points = 0;
  while (!text.empty()) {
    const char32_t c = TakeCodePoint(text);
    if (c >= 0x80) {
      const bool is_set =
          IsLatinLetter(c) || !MathCharacter(c).empty() || kSubscripts.find(c) != kSubscripts.npos;
      points += is_set ? 11 : 45;
    } else if (absl::ascii_isdigit(c) || absl::StrContains(" ,.:;'()[]-_", static_cast<char>(c))) {
      points += 5;
    } else {
      points += absl::ascii_islower(c) && c != 'm' && c != 'w' ? 6.5 : 11;
    }
  }
  return points;
}

void RemoveLatexSpacing(std::string& line) {
  if (line.find_first_of("\\&~{") == std::string::npos) return;
  std::vector<std::pair<absl::string_view, absl::string_view>> changes = {{"{,}", ","}};
  for (const char* command :
       {"\\\\",         "&",          "~",       "\\ ",     "\\,",         "\\;",
        "\\:",          "\\!",        "\\quad",  "\\qquad", "\\thinspace", "\\enspace",
        "\\allowbreak", "\\nonumber", "\\notag", "\\left",  "\\right",     "\\big",
        "\\bigl",       "\\bigr",     "\\Big",   "\\Bigl",  "\\Bigr"}) {
    changes.emplace_back(command, " ");
  }
  absl::StrReplaceAll(changes, &line);
}

std::optional<std::string> CharacterOfCommand(absl::string_view command) {
  const std::optional<std::string> escaped = Unspell(kTextEscapes, command);
  return escaped ? escaped : Unspell(kMathSymbols, command);
}

std::optional<std::string> AccentOfCommand(absl::string_view command) {
  return Unspell(kAccents, command);
}

}  // namespace bitrade::formats
