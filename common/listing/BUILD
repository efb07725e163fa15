cc_library(
    name = "listing",
    srcs = [
        "listing.cc",
        "part.cc",
        "subtree_source.cc",
        "subtree_source.h",
    ],
    hdrs = [
        "listing.h",
        "part.h",
    ],
    linkopts = ["-pthread"],
    visibility = ["//visibility:public"],
    deps = [
        "//common/bitrade",
        "//common/formats",
        "//common/search",
        "//common/search:engine",
        "//common/search/filter",
        "//common/search/species:code",
        "//common/util",
        "@system//:absl",
    ],
)

cc_test(
    name = "listing_test",
    size = "small",
    srcs = ["listing_test.cc"],
    deps = [
        ":listing",
        "//common/bitrade",
        "//common/counting:published_for_tests",
        "//common/search:engine",
        "//common/search/species:code",
        "@system//:absl",
        "@system//:gtest",
    ],
)
