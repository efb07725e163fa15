cc_library(
    name = "counting",
    srcs = [
        "certify.cc",
        "check.cc",
        "check.h",
        "formulas.cc",
        "shape_formula.cc",
        "totient.h",
    ],
    hdrs = [
        "certify.h",
        "formulas.h",
        "shape_formula.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//common/bitrade",
        "//common/search",
        "@system//:absl",
        "@system//:gmp",
    ],
)

cc_library(
    name = "expectation",
    srcs = [
        "check.h",
        "expectation.cc",
    ],
    hdrs = ["expectation.h"],
    visibility = [
        "//cli:__subpackages__",
        "//common:__subpackages__",
        "//coordinator:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        ":counting",
        "//common/query",
        "//common/query:bounds",
        "//common/result",
        "//common/util",
        "@system//:absl",
    ],
)

# Only code that checks a run may see the published counts.
cc_library(
    name = "published",
    srcs = [
        "check.h",
        "published.cc",
    ],
    hdrs = ["published.h"],
    visibility = [
        "//cli:__subpackages__",
        "//coordinator:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        ":counting",
        "//common/bitrade:triangulation",
        "//common/search",
        "@system//:absl",
    ],
)

cc_library(
    name = "published_for_tests",
    testonly = True,
    hdrs = ["published.h"],
    visibility = ["//visibility:public"],
    deps = [":published"],
)

cc_test(
    name = "counting_test",
    size = "small",
    srcs = ["counting_test.cc"],
    deps = [
        ":counting",
        ":published",
        "//common/bitrade:triangulation",
        "@system//:gtest",
    ],
)
