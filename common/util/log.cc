#include "common/util/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string_view>

#include "common/util/text.h"

namespace bitrade {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";

class Console {
 public:
  Console() { logger_.set_pattern("%Y-%m-%d %H:%M:%S %^%l%$: %v"); }

  void Log(spdlog::level::level_enum level, const std::string& message) {
    const std::scoped_lock lock(mutex_);
    if (!status_line_.empty()) std::fputs(kEraseLine, stderr);
    logger_.log(level, spdlog::string_view_t(Printable(message)));
    std::fputs(status_line_.c_str(), stderr);
  }

  void SetStatusLine(const std::string& line) {
    const std::scoped_lock lock(mutex_);
    if (line == status_line_) return;
    status_line_ = line;
    std::fputs((kEraseLine + line).c_str(), stderr);
  }

 private:
  std::mutex mutex_;
  spdlog::logger logger_{"bitrade", std::make_shared<spdlog::sinks::stderr_color_sink_st>()};
  std::string status_line_;
};

Console& TheConsole() {
  static Console console;
  return console;
}

}  // namespace

void LogInfo(const std::string& message) { TheConsole().Log(spdlog::level::info, message); }
void LogWarning(const std::string& message) { TheConsole().Log(spdlog::level::warn, message); }
void LogError(const std::string& message) { TheConsole().Log(spdlog::level::err, message); }

void SetStatusLine(const std::string& line) { TheConsole().SetStatusLine(line); }

int TerminalWidth(int descriptor) {
  const char* terminal = std::getenv("TERM");
  if (isatty(descriptor) == 0 || (terminal != nullptr && std::string_view(terminal) == "dumb")) {
    return 0;
  }
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace bitrade
