cc_library(
    name = "code",
    srcs = [
        "code.cc",
        "moves.cc",
        "orbits.cc",
    ],
    hdrs = [
        "code.h",
        "moves.h",
        "orbits.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//common/bitrade:triangulation",
        "//common/search:tally",
        "@system//:absl",
    ],
)
