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

config_setting(
    name = "x86_64",
    values = {"cpu": "k8"},
)

cc_library(
    name = "code",
    srcs = [
        "code.cc",
        "flags.cc",
        "moves.cc",
    ],
    hdrs = [
        "code.h",
        "flags.h",
        "moves.h",
    ],
    visibility = ["//visibility:public"],
    deps = ["//common/search"],
)

cc_library(
    name = "rule",
    srcs = ["rule.cc"],
    hdrs = ["rule.h"],
    deps = [":code"],
)

cc_library(
    name = "kernel",
    srcs = [
        "scalar_kernel.cc",
        "vector_state.cc",
    ],
    hdrs = [
        "kernel.h",
        "scalar_kernel.h",
        "vector_state.h",
    ],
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

# Only these two files are compiled for more than baseline x86-64.
[cc_library(
    name = "kernel_" + name,
    srcs = select({
        ":x86_64": ["kernel_%s.cc" % name],
        "//conditions:default": [],
    }),
    copts = flags,
    deps = [":vector_kernel"],
) for name, flags in [
    ("avx2", AVX2),
    ("avx512", AVX512),
]]

cc_library(
    name = "species",
    srcs = [
        "harvest.h",
        "species_search.cc",
        "walk.cc",
        "walk.h",
    ],
    hdrs = ["species_search.h"],
    visibility = ["//common/search:__pkg__"],
    deps = [
        ":kernel",
        ":kernel_avx2",
        ":kernel_avx512",
    ],
)
