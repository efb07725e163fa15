workspace(name = "bitrade")

# Every library comes from the system, so a build needs no network. These three
# stand in for repositories that Bazel would otherwise download.
local_repository(
    name = "rules_cc",
    path = "third_party/rules_cc",
)

local_repository(
    name = "rules_java",
    path = "third_party/rules_java",
)

local_repository(
    name = "remote_coverage_tools",
    path = "third_party/coverage_tools",
)

load("//third_party:system_libraries.bzl", "system_libraries")

system_libraries(name = "system")

load("//third_party/static:debian_sources.bzl", "debian_sources")

debian_sources(name = "debian_sources")

register_toolchains("//third_party:python_toolchain")
