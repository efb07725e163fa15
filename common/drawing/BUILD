load("//third_party:joined_library.bzl", "joined_library")

joined_library(
    name = "drawing",
    srcs = [
        "figure.cc",
        "layout.cc",
        "svg.cc",
        "tikz.cc",
    ],
    hdrs = [
        "figure.h",
        "layout.h",
        "svg.h",
        "tikz.h",
    ],
    visibility = [
        "//common:__subpackages__",
        "//tests/formats:__pkg__",
    ],
    deps = [
        "//common/bitrade",
        "//common/formats",
        "//common/formats/graphs",
        "//common/formats/text",
        "//common/formats/text:latex",
        "//common/util",
        "@system//:absl",
    ],
)

cc_test(
    name = "drawing_test",
    size = "medium",
    srcs = ["drawing_test.cc"],
    deps = [
        ":drawing",
        "//common/bitrade",
        "//tests/support/bitrades:in_memory_files",
        "//tests/support/bitrades:samples",
        "@system//:gtest",
    ],
)
