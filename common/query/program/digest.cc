#include "common/query/program/digest.h"

#include <openssl/evp.h>
#include <sys/stat.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <string_view>

#include "absl/strings/escaping.h"
#include "common/util/text.h"

namespace bitrade::query {
namespace {

constexpr size_t kDigestBytes = 8;

bool HasContents(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

}  // namespace

std::vector<std::string> FilesNamedIn(const std::string& command) {
  std::vector<std::string> files;
  std::string word;
  bool is_output = false;
  const auto end_word = [&] {
    if (word.empty()) return;
    const char* home = std::getenv("HOME");  // NOLINT(concurrency-mt-unsafe): nothing sets it.
    if (word.starts_with("~/") && home != nullptr) word.replace(0, 1, home);
    if (!is_output && HasContents(word)) files.push_back(word);
    word.clear();
    is_output = false;
  };
  char quote = 0;
  for (size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (c == '\\' && quote != '\'' && i + 1 < command.size()) {
      word += command[++i];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else if (quote == 0 && std::string_view(" \t\n;&|()<>").find(c) != std::string_view::npos) {
      end_word();
      is_output = is_output || c == '>';
    } else {
      word += c;
    }
  }
  end_word();
  return files;
}

absl::StatusOr<std::string> Digest(const std::string& text, const std::vector<std::string>& files) {
  const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context(EVP_MD_CTX_new(),
                                                                   EVP_MD_CTX_free);
  bool ok = context != nullptr && EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr) == 1;
  // Each piece ends with its length, so that no two lists of pieces run together alike.
  const auto add = [&](std::string_view piece) {
    const std::string length = ":" + std::to_string(piece.size());
    ok = ok && EVP_DigestUpdate(context.get(), piece.data(), piece.size()) == 1 &&
         EVP_DigestUpdate(context.get(), length.data(), length.size()) == 1;
  };
  add(text);
  std::vector<char> buffer(size_t{1} << 16);
  for (const std::string& path : files) {
    std::ifstream file(path, std::ios::binary);
    while (file) {
      file.read(buffer.data(), std::ssize(buffer));
      add({buffer.data(), static_cast<size_t>(file.gcount())});
    }
    if (!file.eof()) return absl::FailedPreconditionError("could not read " + Printable(path));
  }
  std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
  if (!ok || EVP_DigestFinal_ex(context.get(), digest.data(), nullptr) != 1) {
    return absl::InternalError("OpenSSL could not compute a SHA-256");
  }
  return absl::BytesToHexString(std::string(digest.begin(), digest.begin() + kDigestBytes));
}

}  // namespace bitrade::query
