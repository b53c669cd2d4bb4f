/** Sales districts, each with the towns it serves: name, state, postal code and telephone area code. */
export const DISTRICTS = [
  {
    id: 'NE',
    territory: 'Northeast',
    towns: ['Amherst,MA,01002,413', 'Salem,MA,01970,978', 'Concord,NH,03301,603', 'Albany,NY,12207,518'],
  },
  {
    id: 'MA',
    territory: 'Mid-Atlantic',
    towns: ['Trenton,NJ,08608,609', 'Lancaster,PA,17602,717', 'Annapolis,MD,21401,410'],
  },
  {
    id: 'SE',
    territory: 'Southeast',
    towns: ['Savannah,GA,31401,912', 'Tampa,FL,33602,813', 'Raleigh,NC,27601,919'],
  },
  {
    id: 'NC',
    territory: 'North Central',
    towns: ['Madison,WI,53703,608', 'Duluth,MN,55802,218', 'Peoria,IL,61602,309'],
  },
  {
    id: 'SC',
    territory: 'South Central',
    towns: ['Austin,TX,78701,512', 'Tulsa,OK,74103,918', 'Lafayette,LA,70501,337'],
  },
  {
    id: 'NW',
    territory: 'Northwest',
    towns: ['Spokane,WA,99201,509', 'Eugene,OR,97401,541', 'Boise,ID,83702,208'],
  },
  {
    id: 'SW',
    territory: 'Southwest',
    towns: ['Tucson,AZ,85701,520', 'Española,NM,87532,505', 'Provo,UT,84601,801'],
  },
  {
    id: 'WE',
    territory: 'West',
    towns: ['San José,CA,95113,408', 'Fresno,CA,93721,559', 'Reno,NV,89501,775'],
  },
] as const;

export const SHOP_KINDS = ['Video', 'Films', 'Cinema', 'Movies', 'Media', 'Film Club', 'Screen', 'Pictures'];

export const CATEGORIES = {
  AD: 'Adventure',
  CH: 'Children',
  CM: 'Comedy',
  DR: 'Drama',
  HO: 'Horror',
  SF: 'Sci-Fi',
};

export const TITLE_STARTS = [
  'The Last',
  'Return to',
  'Beyond',
  'A Night at',
  'Escape from',
  'Winter in',
  'Letters from',
  'The Road to',
  'Under',
  'Echoes of',
];

export const TITLE_ENDS = [
  'Cedar Falls',
  'Harbor Nine',
  'Copper Ridge',
  'Orbit Zero',
  'Glass City',
  'Moth Island',
  'Salt Valley',
  'Café Lumière',
  'Ember Station',
  'Kite Hill',
  'the Lighthouse at the End of the Pier',
  'Fox Hollow',
];

export const SHIPPING_NOTES = [
  'Leave at the loading dock behind the shop.',
  'Signature required.',
  'Closed on Mondays.',
  'Call the manager an hour before delivery.',
  'Two earlier parcels went to the wrong unit, so check the number on the door before leaving anything.',
  'Fragile: do not stack.',
  'Use the side entrance; the front steps have no ramp.',
];
