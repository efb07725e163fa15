package(
    default_testonly = True,
    default_visibility = ["//:__subpackages__"],
)

cc_library(
    name = "samples",
    srcs = ["samples.cc"],
    hdrs = ["samples.h"],
    deps = ["//common/bitrade"],
)

cc_library(
    name = "in_memory_files",
    hdrs = ["in_memory_files.h"],
    deps = [
        "//common/bitrade",
        "//common/formats",
    ],
)
