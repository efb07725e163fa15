# The whole program, with main(). A binary with a user's filter links this and the filter.
cc_library(
    name = "main",
    srcs = ["main.cc"],
    visibility = ["//visibility:public"],
    deps = [
        "//cli/commands",
        "//cli/flags:command_line",
        "//cli/flags:help",
        "//common/util",
        "//common/util:host_limits",
        "//launcher",
        "@system//:absl",
        "@system//:openssl",
    ],
    alwayslink = True,
)

cc_binary(
    name = "bitrade",
    visibility = ["//visibility:public"],
    deps = [":main"],
)
