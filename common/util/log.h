// The log, on standard error. On a terminal, one status line may stay below it. Thread-safe.

#ifndef COMMON_UTIL_LOG_H_
#define COMMON_UTIL_LOG_H_

#include <string>

namespace bitrade {

// Each writes one line, with the time. Control characters in `message` are escaped.
void LogInfo(const std::string& message);
void LogWarning(const std::string& message);
void LogError(const std::string& message);

// Replaces the status line; an empty one removes it. Requires that standard error is a terminal
// that is wider than `line`.
void SetStatusLine(const std::string& line);

// The width of the terminal at `descriptor`; 0 if it is none, or cannot move its cursor.
int TerminalWidth(int descriptor);

}  // namespace bitrade

#endif  // COMMON_UTIL_LOG_H_
