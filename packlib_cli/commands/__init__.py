"""One module a command. Each has a function `command`, which `packlib_cli.app` registers."""
