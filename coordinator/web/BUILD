load("//third_party:joined_library.bzl", "joined_library")

genrule(
    name = "embed_assets",
    srcs = [
        "page.css",
        "page.js",
    ],
    outs = ["assets.h"],
    cmd = """
embed() { printf 'inline constexpr const char* %s = R"asset(%s\\n)asset";\\n' "$$1" "$$(cat "$$2")"; }
{ embed kPageCss $(location page.css); embed kPageJs $(location page.js); } > $@
""",
)

joined_library(
    name = "render",
    srcs = [
        "answers.cc",
        "answers.h",
        "chart.cc",
        "chart.h",
        "html.h",
        "metrics.cc",
        "page.cc",
        "page_parts.h",
    ],
    hdrs = [
        "metrics.h",
        "page.h",
    ],
    deps = [
        "//common/query",
        "//common/result",
        "//common/util",
        "//proto:bitrade_cc_proto",
        "//proto:convert",
        "//proto:run_standing",
        "@system//:absl",
        "@system//:prometheus",
    ],
)

cc_library(
    name = "status_server",
    srcs = [
        "assets.h",
        "status_server.cc",
        "status_server_gate.cc",
        "status_server_gate.h",
    ],
    hdrs = ["status_server.h"],
    visibility = [
        "//cli:__subpackages__",
        "//coordinator:__subpackages__",
    ],
    deps = [
        ":render",
        "//common/util",
        "//proto:bitrade_cc_proto",
        "@system//:absl",
        "@system//:httplib",
    ],
)

cc_test(
    name = "status_server_test",
    size = "small",
    srcs = ["status_server_test.cc"],
    deps = [
        ":render",
        ":status_server",
        "//common/util",
        "@system//:gtest",
        "@system//:httplib",
    ],
)
