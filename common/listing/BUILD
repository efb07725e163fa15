load("//common/search:instruction_sets.bzl", "INSTRUCTION_SETS")
load("//third_party:joined_library.bzl", "joined_library")

[cc_library(
    name = "planar_code_" + name,
    srcs = select({
        "//common/search:x86_64": [
            "each_colour.h",
            "planar_code_%s.cc" % name,
        ],
        "//conditions:default": [],
    }),
    hdrs = ["planar_code_vector.h"],
    copts = select({
        "//common/search:x86_64": flags,
        "//conditions:default": [],
    }),
    deps = ["//common/bitrade:triangulation"],
) for name, flags in INSTRUCTION_SETS]

cc_library(
    name = "class_writer",
    srcs = [
        "canonical_lines.cc",
        "canonical_lines.h",
        "class_writer.cc",
    ],
    hdrs = ["class_writer.h"],
    deps = [
        ":planar_code_avx2",
        ":planar_code_avx512",
        "//common/bitrade",
        "//common/formats",
        "//common/search",
    ],
)

joined_library(
    name = "listing",
    srcs = [
        "listing.cc",
        "part.cc",
        "subtree_source.cc",
        "subtree_source.h",
    ],
    hdrs = [
        "listing.h",
        "part.h",
    ],
    linkopts = ["-pthread"],
    visibility = ["//visibility:public"],
    deps = [
        ":class_writer",
        "//common/bitrade",
        "//common/dissection:evaluator",
        "//common/dissection:records",
        "//common/formats",
        "//common/query:question",
        "//common/query:search_for",
        "//common/search",
        "//common/search:engine",
        "//common/search/code",
        "//common/search/filter",
        "//common/util",
        "@system//:absl",
    ],
)

cc_test(
    name = "listing_test",
    size = "small",
    srcs = [
        "class_writer_test.cc",
        "listing_test.cc",
    ],
    deps = [
        ":class_writer",
        ":listing",
        ":planar_code_avx2",
        "//common/bitrade",
        "//common/counting:published_for_tests",
        "//common/search:engine",
        "//common/search/code",
        "@system//:absl",
        "@system//:gtest",
    ],
)
