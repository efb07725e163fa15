load("//cli:filter_binary.bzl", "bitrade_binary")

bitrade_binary(
    name = "longest_row",
    srcs = ["longest_row.cc"],
    visibility = ["//tests:__subpackages__"],
    deps = ["//common/query:property"],
)
