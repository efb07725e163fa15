// What the sections of the status page are made of. Thread-safe.

#ifndef COORDINATOR_WEB_PAGE_PARTS_H_
#define COORDINATOR_WEB_PAGE_PARTS_H_

#include <cstdint>
#include <string>

#include "absl/strings/str_cat.h"
#include "coordinator/web/html.h"

namespace bitrade {

// With a comma before every third digit.
inline std::string Grouped(uint64_t count) {
  std::string digits = absl::StrCat(count);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

inline Html Section(const char* id, const char* title, const std::string& note,
                    const Html& content) {
  return Html::Markup("<section id='$0'><h2>$1 <small>$2</small></h2>$3</section>", id, title, note,
                      content);
}

inline Html Table(const Html& headings, const Html& rows) {
  return Html::Markup(
      "<div class='scrolls'><table><thead><tr>$0</tr></thead><tbody>$1</tbody></table></div>",
      headings, rows);
}

}  // namespace bitrade

#endif  // COORDINATOR_WEB_PAGE_PARTS_H_
