load("//common/search:instruction_sets.bzl", "INSTRUCTION_SETS")

package(
    default_testonly = True,
    default_visibility = [
        "//common:__subpackages__",
        "//tests:__subpackages__",
    ],
)

cc_library(
    name = "random_species",
    srcs = ["random_species.cc"],
    hdrs = ["random_species.h"],
    deps = ["//common/search/code"],
)

cc_library(
    name = "agreement",
    srcs = ["agreement.cc"],
    hdrs = ["agreement.h"],
    deps = [
        ":random_species",
        "//common/search/species:walk",
    ],
)

[cc_library(
    name = "lanes_twins_" + name,
    srcs = select({
        "//common/search:x86_64": ["lanes_twins_%s.cc" % name],
        "//conditions:default": [],
    }),
    hdrs = ["lanes_twins.h"],
    copts = flags,
    deps = ["//common/search/species:vector_kernel"],
) for name, flags in INSTRUCTION_SETS]

cc_library(
    name = "lanes_twins",
    srcs = ["lanes_twins.cc"],
    hdrs = ["lanes_twins.h"],
    deps = [
        ":lanes_twins_avx2",
        ":lanes_twins_avx512",
        "//common/search/species:vector_kernel",
    ],
)

# Also built for other processors, by tests/aarch64/check.
cc_binary(
    name = "agreement_check",
    srcs = ["agreement_check.cc"],
    tags = ["manual"],
    deps = [
        ":agreement",
        ":lanes_twins",
    ],
)
