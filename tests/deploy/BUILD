# scripts/test-deployment builds what these test, and runs them.

load("//cli:filter_binary.bzl", "bitrade_binary")

bitrade_binary(
    name = "gated_bitrade",
    testonly = True,
    srcs = ["gated_filter.cc"],
    tags = ["manual"],
)

py_library(
    name = "sandbox",
    testonly = True,
    srcs = ["sandbox.py"],
    visibility = ["//tests/web:__pkg__"],
    deps = ["//tests/support"],
)

[
    py_test(
        name = name,
        size = "medium",
        timeout = "long",
        srcs = [name + ".py"] + helpers,
        data = ["//deploy:files"] + data,
        tags = [
            "deployment",
            "external",
            "local",
            "manual",
        ],
        deps = [
            ":sandbox",
            "//tests/support",
        ],
    )
    for name, helpers, data in [
        (
            "containers_test",
            [],
            ["validate_kubernetes.js"],
        ),
        ("install_test", [], []),
        (
            "slurm_test",
            ["slurm_cluster.py"],
            [":gated_bitrade"],
        ),
    ]
]
