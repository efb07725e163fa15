#include "coordinator/web/chart.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "absl/strings/str_cat.h"
#include "common/util/duration.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

// The plot's place within the picture.
constexpr double kLeft = 56;
constexpr double kRight = 1030;
constexpr double kTop = 10;
constexpr double kBottom = 170;
constexpr int kGridLines = 4;

// The least of 1, 2 or 5 times a power of ten that reaches `value`, which is at least 1.
double RoundUp(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= value) return factor * power;
  }
  return 10 * power;
}

std::string Coordinate(double value) { return absl::StrCat(std::lround(value)); }

Html Label(const char* anchor, double x, double y, const std::string& text) {
  return Html::Markup("<text text-anchor='$0' x='$1' y='$2'>$3</text>", anchor, Coordinate(x),
                      Coordinate(y), text);
}

}  // namespace

Html ThroughputChart(const v1::RunStatus& status) {
  const auto& history = status.history();
  // The samples are taken to be evenly spaced if the wall clock stepped back between them.
  const bool timed = std::ranges::is_sorted(history, {}, &v1::RunStatus::Sample::unix_seconds);
  if (history.size() < 2) return Html::Markup("<p class='empty'>Waiting for more samples.</p>");
  const double start = history.begin()->unix_seconds();
  const double span = timed ? history.rbegin()->unix_seconds() - start : 0;

  double peak = kGridLines;
  for (const auto& sample : history) peak = std::max(peak, sample.classes_per_second());
  const double step = RoundUp(peak / kGridLines);
  const int steps = static_cast<int>(std::ceil(peak / step));
  const auto height = [&](double rate) { return std::lerp(kBottom, kTop, rate / (steps * step)); };

  Html axes;
  for (int line = 0; line <= steps; ++line) {
    const double y = height(line * step);
    axes += Html::Markup("<path class='grid' d='M$0 $2H$1'/>", Coordinate(kLeft),
                         Coordinate(kRight), Coordinate(y));
    axes += Label("end", kLeft - 8, y + 4, Abbreviated(line * step));
  }
  const auto ago = [](double seconds) {
    return FormatDuration(std::chrono::duration<double>(seconds)) + " ago";
  };
  if (span > 0) {
    axes += Label("start", kLeft, kBottom + 20, ago(span));
    axes += Label("middle", (kLeft + kRight) / 2, kBottom + 20, ago(span / 2));
  }
  axes += Label("end", kRight, kBottom + 20, "now");

  std::string points;
  for (int i = 0; i < history.size(); ++i) {
    const double along =
        span > 0 ? (history[i].unix_seconds() - start) / span : i / (history.size() - 1.0);
    absl::StrAppend(&points, " ", Coordinate(std::lerp(kLeft, kRight, along)), ",",
                    Coordinate(height(history[i].classes_per_second())));
  }
  return Html::Markup(
      "<svg viewBox='0 0 1040 196' role='img' aria-label='Classes a second over time'>$0"
      "<polygon points='$2,$4$1 $3,$4'/><polyline points='$1'/></svg>",
      axes, points, Coordinate(kLeft), Coordinate(kRight), Coordinate(kBottom));
}

}  // namespace bitrade
