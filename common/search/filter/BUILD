package(default_visibility = ["//visibility:public"])

cc_library(
    name = "filter_spec",
    hdrs = ["filter_spec.h"],
    deps = ["//common/query"],
)

cc_library(
    name = "named_filter",
    srcs = ["named_filter.cc"],
    hdrs = ["named_filter.h"],
    deps = [
        "//common/bitrade:triangulation",
        "//common/search",
        "@system//:absl",
    ],
)

cc_library(
    name = "filter",
    srcs = [
        "filter.cc",
        "filtered_search.cc",
    ],
    hdrs = [
        "filter.h",
        "filtered_search.h",
    ],
    deps = [
        ":filter_spec",
        ":named_filter",
        "//common/bitrade",
        "//common/search",
        "//common/search/species:code",
        "@system//:absl",
    ],
)

cc_test(
    name = "filter_test",
    size = "small",
    srcs = ["filter_test.cc"],
    deps = [
        ":filter",
        "//common/bitrade",
        "//common/counting:published_for_tests",
        "//common/search:engine",
        "@system//:gtest",
    ],
)
