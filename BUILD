alias(
    name = "bitrade",
    actual = "//cli:bitrade",
)
