package(default_visibility = ["//visibility:public"])

cc_library(
    name = "util",
    srcs = [
        "cpus.cc",
        "duration.cc",
        "text.cc",
    ],
    hdrs = [
        "cpus.h",
        "duration.h",
        "status_macros.h",
        "text.h",
    ],
    deps = ["@system//:absl"],
)

# A new revision compiles one small file again, and nothing else.
genrule(
    name = "revision",
    outs = ["revision.h"],
    cmd = """
revision=$$(sed -n 's/^STABLE_GIT_REVISION \\([0-9A-Za-z.-]\\{1,\\}\\)$$/+\\1/p' bazel-out/stable-status.txt)
echo "inline constexpr const char* kRevisionSuffix = \\"$$revision\\";" > $@
""",
    stamp = True,
    visibility = ["//visibility:private"],
)

cc_library(
    name = "build_info",
    srcs = [
        "build_info.cc",
        "revision.h",
    ],
    hdrs = ["build_info.h"],
)
