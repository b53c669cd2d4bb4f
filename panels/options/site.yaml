title: Site rules
uses: [scroll]
intro: An administrator sets these in the file. KINSET_SITE names another file.
help: Rules for everyone on this machine. They override each user's options.
