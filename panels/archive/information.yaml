title: Archive information
uses: [search, scroll]
help: What the directory knows of the file.
