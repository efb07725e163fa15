#include "launcher/run_folder.h"

#include <openssl/sha.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/util/status_macros.h"

namespace bitrade::launcher {
namespace {

namespace fs = std::filesystem;

constexpr const char* kClusters = "clusters";

absl::Status FileError(const char* verb, const std::string& file, const std::error_code& error) {
  return absl::FailedPreconditionError(absl::StrCat("cannot ", verb, " ", FolderPath(), "/",
                                                    fs::path(file).filename().string(), ": ",
                                                    error.message()));
}

std::error_code LastError() { return {errno, std::generic_category()}; }

// `make` writes a draft at the path that it is given.
template <typename Make>
absl::Status Replace(const std::string& file, Make make) {
  const std::string draft = absl::StrCat(file, ".new", getpid());
  std::error_code error = make(draft);
  if (!error) fs::rename(draft, file, error);
  if (!error) return absl::OkStatus();
  unlink(draft.c_str());
  return FileError("write", file, error);
}

absl::Status WriteText(const std::string& file, const std::string& text) {
  return Replace(file, [&](const std::string& draft) {
    std::ofstream stream(draft, std::ios::binary);
    stream << text;
    stream.close();
    return stream ? std::error_code() : LastError();
  });
}

absl::Status Copy(const std::string& original, const std::string& file) {
  return Replace(file, [&](const std::string& draft) {
    std::error_code error;
    fs::copy_file(original, draft, fs::copy_options::overwrite_existing, error);
    return error;
  });
}

}  // namespace

absl::Status EnterRun(const std::string& folder) {
  if (chdir(folder.c_str()) == 0 && Exists(kWorkerSbatchOptions)) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(folder, " holds no run; start one with submit"));
}

std::string FolderPath() {
  std::error_code ignored;
  return fs::current_path(ignored);
}

bool Exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

std::string FolderTag() {
  const std::string line = FolderPath() + "\n";
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(line.data()), line.size(), digest.data());
  return absl::BytesToHexString(std::string(digest.begin(), digest.begin() + 4));
}

std::string CoordinatorName(const std::string& tag) { return "bitrade-coordinator-" + tag; }
std::string WorkerName(const std::string& tag) { return "bitrade-worker-" + tag; }

absl::StatusOr<Words> ReadWords(const std::string& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream && errno != ENOENT) return FileError("read", file, LastError());
  Words words;
  for (std::string word; std::getline(stream, word, '\0');) words.push_back(word);
  return words;
}

absl::Status WriteWords(const std::string& file, const Words& words) {
  std::string text;
  for (const std::string& word : words) text += word + '\0';
  return WriteText(file, text);
}

absl::Status InstallBinary(const std::string& original) { return Copy(original, kBinary); }

absl::Status InstallLauncher() {
  // Every value reaches a job as an argument, so no text of the user's is ever parsed as shell.
  RETURN_IF_ERROR(
      WriteText(kBatchScript, absl::StrCat("#!/bin/sh\nexec ", kLauncher, " \"$@\"\n")));
  return Copy("/proc/self/exe", kLauncher);
}

absl::StatusOr<Clusters> Clusters::Read() {
  ASSIGN_OR_RETURN(Words names, ReadWords(kClusters));
  if (names.empty()) names.emplace_back();
  return Clusters{.coordinator = names[0], .all = {names.begin(), names.end()}};
}

absl::Status Clusters::Write() const {
  if (all == std::set<std::string>{""} && !Exists(kClusters)) return absl::OkStatus();
  Words names = {coordinator};
  Append(names, {all.begin(), all.end()});
  return WriteWords(kClusters, names);
}

std::string ShellQuoted(const std::string& word) {
  const auto plain = [](char c) { return absl::ascii_isalnum(c) || absl::StrContains("/._-", c); };
  if (std::ranges::all_of(word, plain)) return word;
  return absl::StrCat("'", absl::StrReplaceAll(word, {{"'", "'\\''"}}), "'");
}

}  // namespace bitrade::launcher
