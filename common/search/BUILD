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
        "species_counter.h",
        "tally.h",
    ],
    deps = [
        "//common/bitrade:triangulation",
        "@system//:absl",
    ],
)

cc_library(
    name = "engine",
    srcs = ["engine.cc"],
    hdrs = ["engine.h"],
    deps = [
        ":search",
        "//common/search/paper",
        "//common/search/species",
    ],
)
