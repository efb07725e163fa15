package(default_visibility = ["//visibility:public"])

cc_library(
    name = "formats",
    srcs = [
        "ascii.cc",
        "canonical.cc",
        "codecs.cc",
        "cycles.cc",
        "embedding.cc",
        "format.cc",
        "graph6.cc",
        "grid.cc",
        "input.cc",
        "jsonl.cc",
        "labelled_bitrade.cc",
        "latex.cc",
        "planar_code.cc",
        "reader.cc",
        "recognition.cc",
        "recognition.h",
        "sage.cc",
        "table.cc",
        "table.h",
        "table_pairing.cc",
        "table_pairing.h",
        "table_reading.cc",
        "table_reading.h",
        "text.cc",
        "triples.cc",
        "triples_binary.cc",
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
    deps = [
        "//common/bitrade",
        "//common/bitrade:triangulation",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "file_actions",
    srcs = [
        "drawing.cc",
        "file_actions.cc",
        "inspection.cc",
        "layout.cc",
    ],
    hdrs = [
        "drawing.h",
        "file_actions.h",
        "inspection.h",
        "layout.h",
    ],
    deps = [
        ":formats",
        "//common/bitrade",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "test_support",
    testonly = True,
    hdrs = ["test_support.h"],
    visibility = ["//visibility:private"],
    deps = [
        ":formats",
        "//common/bitrade",
    ],
)

cc_test(
    name = "formats_test",
    size = "medium",
    srcs = [
        "drawing_test.cc",
        "reader_test.cc",
        "writer_test.cc",
    ],
    deps = [
        ":file_actions",
        ":formats",
        ":test_support",
        "//common/bitrade",
        "//common/bitrade:samples",
        "@system//:absl",
        "@system//:gtest",
    ],
)

cc_binary(
    name = "formats_benchmark",
    testonly = True,
    srcs = ["formats_benchmark.cc"],
    tags = ["manual"],
    deps = [
        ":formats",
        "//common/bitrade",
        "//common/bitrade:samples",
        "@system//:benchmark",
    ],
)

# Needs --config=fuzz.
cc_binary(
    name = "reader_fuzzer",
    testonly = True,
    srcs = ["reader_fuzzer.cc"],
    tags = ["manual"],
    deps = [
        ":file_actions",
        ":formats",
        ":test_support",
        "//common/util",
    ],
)
