# These match the checks in SupportedInstructionSets.
AVX2 = [
    "-mavx2",
    "-mbmi",
    "-mbmi2",
    "-mpopcnt",
]

AVX512 = AVX2 + [
    "-mavx512f",
    "-mavx512bw",
    "-mavx512dq",
    "-mavx512vl",
    "-mavx512vbmi",
    "-mavx512vbmi2",
]

# GCC's generic tuning parks spare integers in vector registers. These tunings do not, and measure
# about 3% faster even on an AMD processor.
INSTRUCTION_SETS = [
    (
        "avx2",
        AVX2 + ["-mtune=skylake"],
    ),
    (
        "avx512",
        AVX512 + ["-mtune=icelake-server"],
    ),
]

# The kernels are short of registers.
KERNEL_COPTS = ["-fomit-frame-pointer"]

config_setting(
    name = "x86_64",
    values = {"cpu": "k8"},
)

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
        "vector_kernel.h",
    ],
    deps = [":kernel"],
)

# No other part of the program is compiled for more than baseline x86-64.
[cc_library(
    name = "kernel_" + name,
    srcs = select({
        ":x86_64": ["kernel_%s.cc" % name],
        "//conditions:default": [],
    }),
    copts = flags + KERNEL_COPTS,
    deps = [":vector_kernel"],
) for name, flags in INSTRUCTION_SETS]

cc_library(
    name = "walk",
    srcs = ["walk.cc"],
    hdrs = [
        "harvest.h",
        "walk.h",
    ],
    deps = [
        ":kernel",
        ":kernel_avx2",
        ":kernel_avx512",
    ],
)

cc_library(
    name = "species",
    srcs = ["species_search.cc"],
    hdrs = ["species_search.h"],
    visibility = ["//common/search:__pkg__"],
    deps = [":walk"],
)

cc_library(
    name = "testing",
    testonly = True,
    srcs = [
        "agreement.cc",
        "random_species.cc",
    ],
    hdrs = [
        "agreement.h",
        "random_species.h",
    ],
    deps = [":walk"],
)

[cc_library(
    name = "lanes_twins_" + name,
    testonly = True,
    srcs = select({
        ":x86_64": ["lanes_twins_%s.cc" % name],
        "//conditions:default": [],
    }),
    hdrs = ["lanes_twins.h"],
    copts = flags,
    deps = [":vector_kernel"],
) for name, flags in INSTRUCTION_SETS]

cc_test(
    name = "species_test",
    srcs = [
        "code_test.cc",
        "kernel_test.cc",
        "species_search_test.cc",
    ],
    deps = [
        ":lanes_twins_avx2",
        ":lanes_twins_avx512",
        ":species",
        ":testing",
        "//common/counting:published_for_tests",
        "@system//:gtest",
    ],
)

# Also built for other processors, by tests/aarch64/check.
cc_binary(
    name = "agreement_check",
    testonly = True,
    srcs = ["agreement_check.cc"],
    tags = ["manual"],
    deps = [":testing"],
)

cc_binary(
    name = "kernel_benchmark",
    testonly = True,
    srcs = ["kernel_benchmark.cc"],
    visibility = ["//tests/benchmark:__pkg__"],
    deps = [
        ":species",
        ":testing",
        "@system//:benchmark",
    ],
)
