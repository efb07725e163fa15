package(default_visibility = ["//visibility:public"])

cc_library(
    name = "search",
    srcs = [
        "instruction_set.cc",
        "tally.cc",
    ],
    hdrs = [
        "instruction_set.h",
        "search.h",
        "tally.h",
    ],
    deps = [
        "//common/bitrade:triangulation",
        "@system//:absl",
    ],
)
