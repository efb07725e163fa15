package(default_visibility = ["//visibility:public"])

cc_library(
    name = "triangulation",
    hdrs = [
        "shape.h",
        "triangulation.h",
    ],
)

cc_library(
    name = "bitrade",
    srcs = [
        "bitrade.cc",
        "canonical.cc",
        "slide.cc",
        "species.cc",
        "tau.cc",
    ],
    hdrs = [
        "bitrade.h",
        "canonical.h",
        "slide.h",
        "species.h",
        "tau.h",
    ],
    deps = [
        ":triangulation",
        "@system//:gmp",
    ],
)

cc_library(
    name = "samples",
    testonly = True,
    srcs = ["samples.cc"],
    hdrs = ["samples.h"],
    deps = [":bitrade"],
)

cc_test(
    name = "bitrade_test",
    size = "small",
    srcs = [
        "bitrade_test.cc",
        "canonical_test.cc",
    ],
    deps = [
        ":bitrade",
        ":samples",
        "@system//:gtest",
    ],
)
