title: The same from a shell
uses: [search, scroll]
help: The command holds no password. It comes from the environment, a password file or a prompt.
