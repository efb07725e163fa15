alias(
    name = "bitrade",
    actual = "//cli:bitrade",
)

# What cli/filter_binary.bzl links. As one target it cannot repeat a user's own dependency, which
# Bazel would refuse.
cc_library(
    name = "filter_runtime",
    visibility = ["//visibility:public"],
    deps = [
        "//cli:main",
        "//common/bitrade",
        "//common/search/filter:named_filter",
    ],
)
