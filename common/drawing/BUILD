cc_library(
    name = "drawing",
    srcs = [
        "layout.cc",
        "svg.cc",
    ],
    hdrs = [
        "layout.h",
        "svg.h",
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
