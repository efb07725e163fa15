load("//third_party:joined_library.bzl", "joined_library")

# Programs read and write with reader.h and writer.h. Four of these headers only forward.
joined_library(
    name = "formats",
    srcs = [
        "format.cc",
        "reader.cc",
        "recognition.cc",
        "recognition.h",
        "writer.cc",
    ],
    hdrs = [
        "codecs.h",
        "embedding.h",
        "format.h",
        "input.h",
        "labelled_bitrade.h",
        "reader.h",
        "text.h",
        "writer.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        ":parser",
        "//common/bitrade",
        "//common/bitrade:triangulation",
        "//common/formats/codecs",
        "//common/formats/graphs",
        "//common/formats/text",
        "//common/formats/text:latex",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "parser",
    srcs = [
        "labelled_bitrade.cc",
        "parser.cc",
    ],
    hdrs = [
        "labelled_bitrade.h",
        "parser.h",
    ],
    visibility = [":__subpackages__"],
    deps = [
        "//common/bitrade",
        "//common/formats/text",
        "@system//:absl",
    ],
)

# The earlier label and headers of //common/drawing and //common/files.
cc_library(
    name = "file_actions",
    hdrs = [
        "drawing.h",
        "file_actions.h",
        "inspection.h",
        "layout.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        ":formats",
        "//common/drawing",
        "//common/files",
    ],
)

cc_test(
    name = "formats_test",
    size = "medium",
    srcs = [
        "reader_test.cc",
        "writer_test.cc",
    ],
    deps = [
        ":formats",
        "//common/bitrade",
        "//tests/support/bitrades:in_memory_files",
        "//tests/support/bitrades:samples",
        "@system//:absl",
        "@system//:gtest",
    ],
)

alias(
    name = "formats_benchmark",
    testonly = True,
    actual = "//tests/benchmark/formats:formats_benchmark",
    tags = ["manual"],
    visibility = ["//visibility:public"],
)

alias(
    name = "reader_fuzzer",
    testonly = True,
    actual = "//tests/formats:reader_fuzzer",
    tags = ["manual"],
    visibility = ["//visibility:public"],
)
