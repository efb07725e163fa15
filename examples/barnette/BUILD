load("//cli:filter_binary.bzl", "bitrade_binary")

package(default_visibility = ["//tests:__subpackages__"])

exports_files(["barnette.cc"])

bitrade_binary(
    name = "barnette",
    srcs = ["barnette.cc"],
    deps = [":hamiltonian"],
)

cc_library(
    name = "hamiltonian",
    srcs = ["hamiltonian.cc"],
    hdrs = ["hamiltonian.h"],
    deps = ["//common/bitrade:triangulation"],
)

cc_test(
    name = "hamiltonian_test",
    size = "small",
    srcs = ["hamiltonian_test.cc"],
    deps = [
        ":hamiltonian",
        "//common/search:engine",
        "@system//:gtest",
    ],
)
