#include "coordinator/service/credentials.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/pem.h>
#include <openssl/rand.h>
#include <openssl/x509v3.h>

#include <memory>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "common/access/access_file.h"
#include "common/access/secret_file.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

Owned<BIO> Reading(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free_all};
}

// What `write` writes to a BIO; empty if it fails.
template <typename Write>
std::string Written(Write write) {
  const Owned<BIO> buffer(BIO_new(BIO_s_mem()), BIO_free_all);
  if (buffer == nullptr || write(buffer.get()) != 1) return "";
  char* data = nullptr;
  const size_t size = BIO_get_mem_data(buffer.get(), &data);
  return {data, size};
}

// Empty if there is no randomness to be had.
std::string RandomToken() {
  std::string bytes(32, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), bytes.size()) != 1) return "";
  return absl::BytesToHexString(bytes);
}

bool AddName(X509_NAME* name, const char* field, const std::string& value) {
  const auto* bytes = reinterpret_cast<const unsigned char*>(value.c_str());
  return X509_NAME_add_entry_by_txt(name, field, MBSTRING_ASC, bytes, -1, -1, 0) == 1;
}

bool AddExtension(X509* certificate, int id, const std::string& value) {
  const Owned<X509_EXTENSION> extension(X509V3_EXT_conf_nid(nullptr, nullptr, id, value.c_str()),
                                        X509_EXTENSION_free);
  return extension != nullptr && X509_add_ext(certificate, extension.get(), -1) == 1;
}

// Valid at any date, so that neither a long run nor a wrong clock locks workers out.
bool SelfSign(X509* certificate, EVP_PKEY* key) {
  X509_NAME* name = X509_get_subject_name(certificate);
  return X509_set_version(certificate, X509_VERSION_3) == 1 &&
         ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1) == 1 &&
         ASN1_TIME_set_string_X509(X509_getm_notBefore(certificate), "19700101000000Z") == 1 &&
         ASN1_TIME_set_string_X509(X509_getm_notAfter(certificate), "99991231235959Z") == 1 &&
         AddName(name, "OU", RandomToken().substr(0, 16)) && AddName(name, "CN", kTlsName) &&
         X509_set_issuer_name(certificate, name) == 1 && X509_set_pubkey(certificate, key) == 1 &&
         AddExtension(certificate, NID_subject_alt_name,
                      absl::StrCat("DNS:", kTlsName, ",DNS:localhost,IP:127.0.0.1,IP:::1")) &&
         AddExtension(certificate, NID_ext_key_usage, "serverAuth") &&
         X509_sign(certificate, key, EVP_sha256()) > 0;
}

bool KeyFitsCertificate(const Credentials& credentials) {
  pem_password_cb* no_password = [](char*, int, int, void*) { return 0; };
  const Owned<X509> certificate(
      PEM_read_bio_X509(Reading(credentials.certificate).get(), nullptr, no_password, nullptr),
      X509_free);
  const Owned<EVP_PKEY> key(PEM_read_bio_PrivateKey(Reading(credentials.private_key).get(), nullptr,
                                                    no_password, nullptr),
                            EVP_PKEY_free);
  return certificate != nullptr && key != nullptr &&
         X509_check_private_key(certificate.get(), key.get()) == 1;
}

bool AreSound(const Credentials& credentials) {
  return IsWellFormedToken(credentials.token) && IsWellFormedToken(credentials.status_token) &&
         credentials.token != credentials.status_token && KeyFitsCertificate(credentials);
}

bool SameSecret(std::string_view given, std::string_view secret) {
  return given.size() == secret.size() &&
         CRYPTO_memcmp(given.data(), secret.data(), secret.size()) == 0;
}

}  // namespace

absl::StatusOr<Credentials> MakeCredentials() {
  absl::Status failure = absl::InternalError("OpenSSL could not make a key and a certificate");
  // An elliptic curve keeps the handshakes of a thousand returning workers cheap.
  const Owned<EVP_PKEY> key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"), EVP_PKEY_free);
  const Owned<X509> certificate(X509_new(), X509_free);
  if (!key || !certificate || !SelfSign(certificate.get(), key.get())) return failure;
  Credentials credentials{
      .token = RandomToken(),
      .status_token = RandomToken(),
      .certificate = Written([&](BIO* out) { return PEM_write_bio_X509(out, certificate.get()); }),
      .private_key = Written([&](BIO* out) {
        return PEM_write_bio_PrivateKey(out, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
      })};
  if (!AreSound(credentials)) return failure;
  return credentials;
}

absl::StatusOr<Credentials> ReadKeyFile(const std::string& path) {
  ASSIGN_OR_RETURN(const SecretFile file, SecretFile::Read(path, "a key file"));
  Credentials credentials{.token = file.Text("token"),
                          .status_token = file.Text("status_token"),
                          .certificate = file.Text("certificate"),
                          .private_key = file.Text("private_key")};
  if (AreSound(credentials)) return credentials;
  return absl::InvalidArgumentError(absl::StrCat(
      path,
      " is not a key file, or is damaged; name another, or remove it to get new credentials"));
}

absl::Status WriteKeyFile(const std::string& path, const Credentials& credentials) {
  SecretFile file;
  file.Set("token", credentials.token);
  file.Set("status_token", credentials.status_token);
  file.Set("certificate", credentials.certificate);
  file.Set("private_key", credentials.private_key);
  return file.Write(path);
}

Role RoleOf(std::string_view authorization, const Credentials& credentials) {
  constexpr std::string_view kScheme = "Bearer ";
  if (!authorization.starts_with(kScheme)) return Role::kStranger;
  authorization.remove_prefix(kScheme.size());
  if (SameSecret(authorization, credentials.token)) return Role::kMember;
  return SameSecret(authorization, credentials.status_token) ? Role::kWatcher : Role::kStranger;
}

}  // namespace bitrade
