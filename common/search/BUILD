package(default_visibility = ["//visibility:public"])

config_setting(
    name = "x86_64",
    values = {"cpu": "k8"},
)

cc_library(
    name = "tally",
    srcs = ["tally.cc"],
    hdrs = ["tally.h"],
    visibility = ["//common/search/code:__pkg__"],
    deps = ["//common/bitrade:triangulation"],
)

cc_library(
    name = "search",
    srcs = [
        "cohort_table.cc",
        "instruction_set.cc",
        "pruner.cc",
        "search.cc",
        "traits.cc",
    ],
    hdrs = [
        "cohort_table.h",
        "inquiry.h",
        "instruction_set.h",
        "pruner.h",
        "search.h",
        "species_counter.h",
        "tally.h",
        "traits.h",
    ],
    deps = [
        ":tally",
        "//common/bitrade:triangulation",
        "//common/search/code",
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

cc_test(
    name = "survey_test",
    size = "small",
    srcs = ["survey_test.cc"],
    deps = [
        ":engine",
        "//common/search/code",
        "@system//:gtest",
    ],
)
