load("@bitrade//cli:filter_binary.bzl", "bitrade_binary")

bitrade_binary(
    name = "my_bitrade",
    srcs = ["square.cc"],
)
