# This is a repository of its own, so Bazel lets it see only what is public.

load("@bitrade//cli:filter_binary.bzl", "bitrade_binary")
load(":promised_library.bzl", "promised_library")
load(":release_1_0.bzl", "LIBRARIES", "OTHER_TARGETS")

package(
    default_testonly = True,
    default_visibility = ["//visibility:public"],
)

NAMES = {label: label.partition("//")[2].replace(":", "/") for label in LIBRARIES}

[promised_library(
    name = NAMES[label],
    headers = headers,
    library = label,
) for label, headers in LIBRARIES.items()]

# All but the one with main().
cc_library(
    name = "libraries",
    deps = [name for name in NAMES.values() if name != "cli/main"],
)

filegroup(
    name = "targets",
    srcs = OTHER_TARGETS + ["cli/main"],
)

bitrade_binary(
    name = "filter_program",
    srcs = ["filter_program.cc"],
    deps = [
        "@bitrade//common/bitrade",
        "@bitrade//common/search/filter",
    ],
)
