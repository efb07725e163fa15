// A machine for tests of the launcher, whose programs answer as the test has said and whose clock
// moves only when asked. It makes a new, empty folder the working directory. Not thread-safe.

#ifndef TESTS_SUPPORT_SLURM_SCRIPTED_SYSTEM_H_
#define TESTS_SUPPORT_SLURM_SCRIPTED_SYSTEM_H_

#include <deque>
#include <filesystem>
#include <map>

#include "absl/strings/str_join.h"
#include "launcher/system.h"

namespace bitrade::launcher {

class ScriptedSystem : public System {
 public:
  static Finished Says(const std::string& output) { return {.output = output}; }
  static Finished Refuses(const std::string& errors) { return {.status = 1, .errors = errors}; }
  static Finished TimesOut() { return Refuses("error: Socket timed out on send/recv operation"); }

  ScriptedSystem() {
    folder_ = Environment("TEST_TMPDIR") + "/run-XXXXXX";
    std::filesystem::current_path(mkdtemp(folder_.data()));
  }
  ~ScriptedSystem() override {
    std::filesystem::current_path("/");
    std::filesystem::remove_all(folder_);
  }

  // Commands that begin with `start` get these answers in turn, and then the last for ever. The
  // longest match applies. Any other command succeeds in silence.
  void Answer(const std::string& start, std::deque<Finished> answers) {
    answers_[start] = std::move(answers);
  }

  // The next supervised program runs for `time` and ends so.
  void ThenEnds(Supervised ending, std::chrono::seconds time = {}) {
    endings_.emplace_back(ending, time);
  }

  // The commands so far that begin with `start`, with spaces between their words.
  Words Commands(const std::string& start) const {
    Words found = commands_;
    std::erase_if(found, [&](const std::string& line) { return !line.starts_with(start); });
    return found;
  }

  Finished Run(const Words& command) override {
    const std::string& line = commands_.emplace_back(absl::StrJoin(command, " "));
    for (auto entry = answers_.rbegin(); entry != answers_.rend(); ++entry) {
      if (!line.starts_with(entry->first)) continue;
      Finished answer = entry->second.front();
      if (entry->second.size() > 1) entry->second.pop_front();
      return answer;
    }
    return {};
  }

  Supervised Supervise(const Words& command, const std::string& /*output*/) override {
    commands_.push_back(absl::StrJoin(command, " "));
    const auto [ending, time] = endings_.at(0);
    endings_.pop_front();
    now_ += time;
    return ending;
  }

  void HoldTermination() override {}

  std::chrono::steady_clock::time_point Now() override { return now_; }
  void Sleep(std::chrono::milliseconds duration) override { now_ += duration; }

 private:
  std::string folder_;
  std::map<std::string, std::deque<Finished>> answers_;
  std::deque<std::pair<Supervised, std::chrono::seconds>> endings_;
  Words commands_;
  std::chrono::steady_clock::time_point now_;
};

}  // namespace bitrade::launcher

#endif  // TESTS_SUPPORT_SLURM_SCRIPTED_SYSTEM_H_
