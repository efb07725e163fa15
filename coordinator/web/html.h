// HTML that is safe by construction: text becomes markup only by being escaped, or by standing in
// the program as the literal first argument of Markup. Plain values.

#ifndef COORDINATOR_WEB_HTML_H_
#define COORDINATOR_WEB_HTML_H_

#include <string>

#include "absl/strings/str_replace.h"
#include "absl/strings/substitute.h"

namespace bitrade {

class Html {
 public:
  Html() = default;

  // Fit for an element's content or a quoted attribute.
  explicit Html(const std::string& text)
      : markup_(absl::StrReplaceAll(
            text,
            {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}})) {}

  // Replaces $0 to $9 in `pattern` by the arguments. Each is Html, or text, which is escaped.
  template <size_t kLength, typename... Arguments>
  static Html Markup(const char (&pattern)[kLength], const Arguments&... arguments) {
    Html html;
    html.markup_ = absl::Substitute(absl::string_view(pattern), Html(arguments).markup_...);
    return html;
  }

  Html& operator+=(const Html& more) {
    markup_ += more.markup_;
    return *this;
  }

  const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
};

}  // namespace bitrade

#endif  // COORDINATOR_WEB_HTML_H_
