# Pages that hold certification and credits only. An account under them needs a company file that
# borrows or writes a `payment` section. They name no holidays, so they borrow a list.
format: 1
id: swbt-fcc
name: Southwestern Bell interstate access (AR, KS, MO, OK, TX)
jurisdiction: interstate
time_zone: America/Chicago
state: MO
borrow: {calendar: snet-fcc}

sections:
  ordering:
    certification: {clause: 2.4.3, interstate_over_percent: 10}

  installation:
    credit:
      clause: 2.5.5
      access: special
      amounts: {ds3: 600, ds1: 350, dds: 250, voice-grade: 200}
      option_amounts:
        relianet: {ds3: 500, ds1: 250}
        relianet-other: {ds3: 500, ds1: 250}

  outages:
    legacy_before: 2004-04-01
    units:
      - {clause: 2.5.6(B), from_seconds: 1800, unit_seconds: 1800, divisor: 1440, free_units: 1}
    guarantees:
      - clause: 2.5.7
        name: SecureNet guarantee
        options: [securenet]
        steps: [{over_seconds: 2.0, percent: 100}]
      - clause: 2.5.7
        name: STN and ReliaNet guarantee
        options: [stn, relianet]
        steps: [{over_seconds: 2.5, percent: 100}]
      - clause: 2.5.7
        name: ReliaNet guarantee
        options: [relianet-other]
        once: an_interruption
        steps: [{over_seconds: 7200, percent: 50}]
      - clause: 2.5.7
        name: Diversity guarantee
        options: [diversity]
        of_element: diversity
        units: added
        within_hours: 12
        steps: [{over_seconds: 7200, percent: 100}]
      - clause: 2.5.7(A)(4)
        name: four-hour guarantee
        access: special
        options: ["", diversity]
        legacy: false
        once: in_30_days
        steps:
          - from_seconds: 14400
            amounts:
              {ds3: 380, ds1: 120, fractional-ds1: 120, access-advantage-plus: 120, dds: 15,
               voice-grade: 10, audio: 10, video: 10, metallic: 5, telegraph: 5}
      - clause: 2.5.7(A)(1)-(3)
        name: legacy guarantee
        access: special
        products: [ds1, ds3]
        options: ["", diversity]
        legacy: true
        units: added_to_threshold
        once: an_interruption
        within_hours: 12
        steps: [{over_seconds: 7200, percent: 50}]
      - clause: 2.5.7(A)(1)-(3)
        name: legacy guarantee
        access: special
        options: ["", diversity]
        legacy: true
        units: added_to_threshold
        once: an_interruption
        within_hours: 12
        steps: [{over_seconds: 10800, percent: 50}]
