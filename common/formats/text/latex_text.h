// Sets anyone's text in LaTeX, so that it runs no command, needs no package and compiles under
// pdflatex; and tells what LaTeX's commands show. Thread-safe.

#ifndef COMMON_FORMATS_TEXT_LATEX_TEXT_H_
#define COMMON_FORMATS_TEXT_LATEX_TEXT_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace bitrade::formats {

// The width of a line in LaTeX's article class, at 10 pt. Its larger sizes hold as much.
inline constexpr double kLatexLinePoints = 345;

// For text mode. A character that pdflatex lacks, such as 中, shows there as [U+4E2D].
std::string LatexText(absl::string_view text);

// For math mode. A label such as 12, α, s_0 or x' is set as mathematics, and any other as text.
std::string LatexLabel(absl::string_view label);

// At least the width in points that either of those gives to `text`, at 10 pt.
double LatexPoints(absl::string_view text);

// Puts spaces for the commands that only space, align or enlarge mathematics, such as \, and \left.
void RemoveLatexSpacing(std::string& line);

// The character that a command such as \alpha, \& or \textbar shows.
std::optional<std::string> CharacterOfCommand(absl::string_view command);

// The combining character that a command such as \bar puts on the next one.
std::optional<std::string> AccentOfCommand(absl::string_view command);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_TEXT_LATEX_TEXT_H_
