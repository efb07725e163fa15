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
        "species_form.cc",
        "tau.cc",
    ],
    hdrs = [
        "bitrade.h",
        "canonical.h",
        "slide.h",
        "species.h",
        "species_form.h",
        "tau.h",
    ],
    deps = [
        ":triangulation",
        "@system//:gmp",
    ],
)

# The earlier label and header of the samples.
cc_library(
    name = "samples",
    testonly = True,
    hdrs = ["samples.h"],
    deps = ["//tests/support/bitrades:samples"],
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
        "//tests/support/bitrades:samples",
        "@system//:gtest",
    ],
)
