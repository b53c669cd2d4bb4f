title: Dry run
uses: [search, scroll]
help: What the process would do. An insert's figures go by keys and types; checks and triggers have their say only in a real run.
