cc_library(
    name = "access",
    srcs = [
        "access_file.cc",
        "secret_file.cc",
    ],
    hdrs = [
        "access_file.h",
        "secret_file.h",
    ],
    visibility = [
        "//cli:__subpackages__",
        "//coordinator/service:__pkg__",
        "//tests:__subpackages__",
        "//worker:__pkg__",
    ],
    deps = [
        "//common/util",
        "@system//:absl",
        "@system//:json",
    ],
)
