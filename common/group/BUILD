load("//common/search:instruction_sets.bzl", "INSTRUCTION_SETS")

package(default_visibility = [
    "//common/query:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "group",
    srcs = [
        "canonical_group.cc",
        "embedding.cc",
        "laplacian.cc",
        "sparse_matrix.h",
    ],
    hdrs = [
        "abelian_group.h",
        "canonical_group.h",
        "embedding.h",
        "laplacian.h",
    ],
    deps = [
        "//common/bitrade",
        "@system//:gmp",
    ],
)

[cc_library(
    name = "lane_adjugates_" + name,
    srcs = ["lane_adjugates.h"] + select({
        "//common/search:x86_64": ["lane_adjugates_%s.cc" % name],
        "//conditions:default": [],
    }),
    copts = flags,
    visibility = ["//visibility:private"],
) for name, flags in INSTRUCTION_SETS]

cc_library(
    name = "group_keys",
    srcs = [
        "group_keys.cc",
        "lane_adjugates.h",
        "lane_adjugates_portable.cc",
    ],
    hdrs = ["group_keys.h"],
    deps = [
        ":group",
        ":lane_adjugates_avx2",
        ":lane_adjugates_avx512",
        "//common/search",
    ],
)

cc_test(
    name = "group_test",
    size = "small",
    srcs = ["group_test.cc"],
    deps = [
        ":group",
        ":group_keys",
        "//common/bitrade",
        "//tests/support/bitrades:samples",
        "@system//:gtest",
    ],
)
