title: Load postal data
uses: [scroll]
help: 'kinset downloads nothing. GeoNames publishes a postal file for each country, under CC BY 4.0; credit it where you pass its data on.'
fields:
  - { name: file, label: File, width: 56, required: true, help: An unzipped GeoNames postal file. }
  - {
      name: countries,
      label: Countries,
      width: 32,
      hint: Blank is all in it,
      help: 'ISO codes, with commas between. Each replaces what was loaded for it.',
    }
