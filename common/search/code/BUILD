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

cc_test(
    name = "code_test",
    size = "small",
    srcs = ["code_test.cc"],
    deps = [
        ":code",
        "//tests/support/species:random_species",
        "@system//:gtest",
    ],
)
