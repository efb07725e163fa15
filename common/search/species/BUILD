load("//common/search:instruction_sets.bzl", "INSTRUCTION_SETS")

package(default_visibility = [
    "//tests/benchmark/kernel:__pkg__",
    "//tests/support/species:__pkg__",
])

# The kernels are short of registers.
KERNEL_COPTS = ["-fomit-frame-pointer"]

# The former label and paths of //common/search/code.
cc_library(
    name = "code",
    hdrs = [
        "code.h",
        "flags.h",
        "moves.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//common/search",
        "//common/search/code",
    ],
)

cc_library(
    name = "rule",
    srcs = ["rule.cc"],
    hdrs = ["rule.h"],
    deps = [
        "//common/search",
        "//common/search/code",
    ],
)

cc_library(
    name = "kernel",
    srcs = [
        "scalar_kernel.cc",
        "vector_state.cc",
        "wheel.h",
    ],
    hdrs = [
        "kernel.h",
        "leader_hashes.h",
        "scalar_kernel.h",
        "vector_state.h",
    ],
    copts = KERNEL_COPTS + ["-O3"],  # Worth 5% here, and nothing to the vector kernels.
    deps = [":rule"],
)

cc_library(
    name = "vector_kernel",
    hdrs = [
        "lanes.h",
        "lanes_avx2.h",
        "lanes_avx512.h",
        "lanes_neon.h",
        "neighbourhood.h",
        "prospects.h",
        "vector_kernel.h",
    ],
    deps = [":kernel"],
)

# No other part of the program is compiled for more than baseline x86-64.
[cc_library(
    name = "kernel_" + name,
    srcs = select({
        "//common/search:x86_64": ["kernel_%s.cc" % name],
        "//conditions:default": [],
    }),
    copts = flags + KERNEL_COPTS,
    deps = [":vector_kernel"],
) for name, flags in INSTRUCTION_SETS]

cc_library(
    name = "kernel_neon",
    srcs = ["kernel_neon.cc"],
    copts = KERNEL_COPTS,
    deps = [":vector_kernel"],
)

cc_library(
    name = "walk",
    srcs = [
        "node_stack.h",
        "walk.cc",
    ],
    hdrs = [
        "survey_state.h",
        "walk.h",
    ],
    deps = [
        ":kernel",
        ":kernel_avx2",
        ":kernel_avx512",
        ":kernel_neon",
    ],
)

cc_library(
    name = "species",
    srcs = ["species_search.cc"],
    hdrs = ["species_search.h"],
    visibility = [
        "//common/search:__pkg__",
        "//tests/benchmark/kernel:__pkg__",
    ],
    deps = [":walk"],
)

cc_test(
    name = "species_test",
    srcs = [
        "kernel_test.cc",
        "species_search_test.cc",
    ],
    deps = [
        ":species",
        "//common/counting:published_for_tests",
        "//tests/support/species:agreement",
        "//tests/support/species:lanes_twins",
        "//tests/support/species:random_species",
        "@system//:gtest",
    ],
)
