load("//common/search:instruction_sets.bzl", "INSTRUCTION_SETS")

package(default_visibility = [
    "//cli:__subpackages__",
    "//common:__subpackages__",
    "//coordinator:__subpackages__",
    "//tests:__subpackages__",
])

# Unrolling the loops over both halves keeps their vectors in registers.
UNROLLED = ["-O3"]

cc_library(
    name = "dissection",
    srcs = ["dissection.cc"],
    hdrs = ["dissection.h"],
)

cc_library(
    name = "geometry",
    srcs = ["geometry.cc"],
    hdrs = ["geometry.h"],
    deps = [
        ":dissection",
        "@system//:absl",
    ],
)

cc_library(
    name = "line",
    srcs = ["line.cc"],
    hdrs = ["line.h"],
    deps = [
        ":dissection",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "drawing",
    srcs = ["drawing.cc"],
    hdrs = ["drawing.h"],
    deps = [
        ":dissection",
        ":geometry",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "records",
    srcs = ["records.cc"],
    hdrs = ["records.h"],
    deps = [
        ":dissection",
        ":drawing",
        ":line",
        "//common/util",
        "@system//:absl",
        "@system//:json",
    ],
)

cc_library(
    name = "report",
    srcs = ["report.cc"],
    hdrs = ["report.h"],
    deps = [
        ":dissection",
        ":geometry",
        ":line",
        "//common/query:property",
        "//common/query/properties",
        "@system//:absl",
        "@system//:json",
    ],
)

cc_library(
    name = "source_rule",
    srcs = ["source_rule.cc"],
    hdrs = ["source_rule.h"],
    visibility = ["//visibility:private"],
    deps = [":dissection"],
)

cc_library(
    name = "plain_generator",
    srcs = ["plain_generator.cc"],
    hdrs = ["plain_generator.h"],
    deps = [
        ":dissection",
        ":source_rule",
        "//common/bitrade",
        "//common/util",
        "@system//:absl",
        "@system//:gmp",
    ],
)

cc_library(
    name = "kernel",
    hdrs = [
        "kernel.h",
        "lane_solver.h",
        "network_builder.h",
    ],
    visibility = ["//visibility:private"],
    deps = ["//common/bitrade:triangulation"],
)

[cc_library(
    name = "kernel_" + name,
    srcs = select({
        "//common/search:x86_64": ["kernel_%s.cc" % name],
        "//conditions:default": [],
    }),
    copts = flags + UNROLLED,
    visibility = ["//visibility:private"],
    deps = [":kernel"],
) for name, flags in INSTRUCTION_SETS]

cc_library(
    name = "generator",
    srcs = [
        "generator.cc",
        "kernel_portable.cc",
    ],
    hdrs = ["generator.h"],
    copts = UNROLLED,
    deps = [
        ":dissection",
        ":kernel",
        ":kernel_avx2",
        ":kernel_avx512",
        ":source_rule",
        "//common/result",
        "//common/search",
        "//common/search/code",
    ],
)

cc_library(
    name = "evaluator",
    srcs = ["evaluator.cc"],
    hdrs = ["evaluator.h"],
    deps = [
        ":dissection",
        ":generator",
        ":line",
        "//common/result",
        "//common/search",
    ],
)

cc_test(
    name = "dissection_test",
    srcs = ["dissection_test.cc"],
    deps = [
        ":geometry",
        ":line",
        ":records",
        "@system//:gtest",
    ],
)

cc_test(
    name = "generator_test",
    srcs = ["generator_test.cc"],
    deps = [
        ":evaluator",
        ":geometry",
        ":line",
        ":plain_generator",
        "//common/bitrade:samples",
        "//common/search:engine",
        "//common/search/code",
        "@system//:gtest",
    ],
)
