load("//third_party:joined_library.bzl", "joined_library")

joined_library(
    name = "program",
    srcs = [
        "digest.cc",
        "digest.h",
        "program.cc",
        "subprocess.cc",
        "subprocess.h",
    ],
    hdrs = ["program.h"],
    visibility = ["//common/query:__pkg__"],
    deps = [
        "//common/result",
        "//common/util",
        "@system//:absl",
        "@system//:openssl",
    ],
)
