# scripts/test-deployment installs the browser and runs this.
py_test(
    name = "page_test",
    size = "medium",
    timeout = "long",
    srcs = ["page_test.py"],
    tags = [
        "deployment",
        "external",
        "local",
        "manual",
    ],
    deps = [
        "//tests/deploy:sandbox",
        "//tests/support",
    ],
)
