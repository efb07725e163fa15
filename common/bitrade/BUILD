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
