# Section 2 of the tariff: terms and term plans, and no rates.
format: 1
id: snet-fcc
name: Southern New England Telephone, F.C.C. No. 39
jurisdiction: interstate
time_zone: America/New_York
state: CT

sections:
  calendar:
    holidays:
      clause: 2.8.2(B)
      days:
        - January 1
        - third Monday of February
        - last Monday of May
        - July 4
        - first Monday of September
        - second Monday of October
        - second Tuesday of November
        - fourth Thursday of November
        - December 25

  payment:
    billing: {clause: 2.8.2(B), part_period_clause: 2.8.4, government_in_arrears: true}
    due: {clause: 2.8.2(B), days: 31, or_next_bill_date: true, off_days: after}
    late_charge: {clause: 2.8.2(B), kind: simple, rate: 0.0004931}
    daily_rates: {clause: 2.11.2, days: 30}

  notices:
    standard: {clause: 2.3(A), days: 30, delivery: [overnight, certified]}
    short:
      clause: 2.3(A)
      days: 15
      delivery: [overnight]
      sent_within_business_days: 7
      or_sent_days_before: 30
    refuse_orders: {clause: 2.3(A), pending_orders: true, carrier_selection: true}
    interference: {clause: 2.5.6}

  deposits:
    request:
      clause: 2.8.1
      of: late_or_no_credit
      months: 2
      pay_within_business_days: 15
      overnight: true
    late_history: {clause: 2.8.1, months: 12, occasions: 2, business_days: 3, percent: 10}
    interest: {clause: 2.8.1, rate: 0.0004931, per: day}
    second_notice: {clause: 2.8.1, days: 15, delivery: [overnight]}
    returned: {clause: 2.8.1, after_prompt_months: 12, within_business_days: 15}

  disputes:
    claim: {clause: 2.8.3(A)}
    grace: {clause: 2.8.3(C), business_days: 10}
    interest:
      clause: 2.8.3(D)
      kind: simple
      rate: 0.0004931
      claim_within_days: 90
      counted_from: due_date

  ordering:
    certification: {clause: 2.5.9, interstate_over_percent: 10}
    inside_move: {clause: 2.11.5(E), installation_percent: 50}
    restoration: {clause: 2.11.5(F), days: 60}
    transfer: {clause: 2.5.5, days: 15}

  minimum_periods:
    standard: {clause: 2.10.1, months: 1, charge: rest_or_cost}
    periods:
      - {clause: 2.10.1, products: [daily-rated], months: 0}
      - {clause: 2.10.1, products: [ds3], months: 12, charge: rest}
      - {clause: 2.10.1, products: [ds1], on_plan: true, months: 3, charge: rest}
      - clause: 2.10.1
        products: [fgd, service-code, directory-assistance]
        months: 3
        charge: rest_or_cost
      - clause: 2.10.1
        products: [switched, testing, electronic-directory, multichannel-video, internet-access]
        months: 12
        charge: rest_or_cost

  term_plans:
    plans:
      clause: 2.11.1.1
      years: [1, 3, 5]
      extension_from: 2003-12-19
      discount_percent:
        ds1: {1: 5, 3: 15, 5: 25}
        ds3:
          1: supplied ds3_discount_1_year
          3: supplied ds3_discount_3_years
          5: supplied ds3_discount_5_years
    liability:
      clause: 2.11.1.1
      percent: 50
      percent_by_product: {ds3: {1: 75, 3: 75, 5: 60}}
      notice_months: 1
    upgrade: {clause: 2.11.7}
    replacement: {clause: 2.11.1.1, within_days: 60, closed_from: 2004-10-22, closed_for: [ds1]}
    commitment:
      clause: 2.11.1.1
      products: [ds1]
      years: [3, 5]
      least_level: 40
      floor_percent: 80
      ceiling_percent: 124
      termination_charge: supplied ds1_termination_charge
      monthly_rate: supplied ds1_termination_monthly_rate

  installation:
    credit:
      clause: 2.11.6
      amounts: {ds3: 600, ds1: 350, fractional-ds1: 350, dds: 250, access-advantage-plus: 250}
      exclusions:
        conditions: The carrier had not met the tariff's conditions (2.3, 2.5)
        expedited: The order was expedited
        wrong-address: The carrier gave a wrong address
        no-access: There was no access to the premises
        interface-changed: The interface changed after the order
        not-ready: The carrier was not ready
        building-not-ready: The building's facilities were not ready
        beyond-interface: Termination was asked for beyond the network interface
        special-construction: Special construction was needed
        individual-case: A specialized or individual case arrangement
        other-company: Another company, as coordinator, missed the date
        rearrangement: A rearrangement or an inside move
        force-majeure: A work stoppage, disturbance, act of God or national emergency
        derived: A service derived from a multiplexed or shared facility
        reconfiguration: Ordered with network reconfiguration service
        no-installation-charge: The installation charge is waived or zero
        optional-feature: An optional feature, or one with no one-time charge

  outages:
    legacy_before: 2004-04-01
    floor: {clause: 2.12.3, amount: 1.00}
    exclusions: {clause: 2.12.3}
    units:
      - clause: 2.12.2(C)
        products: [broadcast]
        legacy: true
        from_seconds: 30
        unit_seconds: 300
        divisor: 8640
        daily_divisor: 288
        join_within_seconds: 300
      - clause: 2.12.2
        from_seconds: 1800
        unit_seconds: 1800
        divisor: 1440
        daily_divisor: 48
        rounding: rest
        rest: {over_seconds: 900}
    guarantees:
      - clause: 2.12.2(G)
        name: four-hour guarantee
        legacy: false
        once: in_30_days
        steps:
          - from_seconds: 14400
            amounts:
              {ds3: 380, ds1: 120, fractional-ds1: 120, access-advantage-plus: 120, dds: 15,
               voice-grade: 10, audio: 10, video: 10, metallic: 5, telegraph: 5}
      - clause: 2.12.2(F)
        name: legacy guarantee
        legacy: true
        units: added
        steps:
          - {from_seconds: 7200, amounts: {ds3: 1075, ds1: 120, fractional-ds1: 60, dds: 45}}
          - {from_seconds: 14400, amounts: {ds3: 2150, ds1: 240, fractional-ds1: 120, dds: 90}}
      - clause: 2.12.2(J)
        name: video guarantee
        products: [video]
        legacy: true
        steps: [{over_seconds: 3600, percent: 100}]
    diverted:
      clause: 2.12.2
      kind: added
      over_seconds: 7200
      most_minutes_a_day: 300
      miles: 20
      needs_tandem_trunks: true
    surrendered: {clause: 2.12.5, unit_seconds: 1800, divisor: 1440}

  jurisdiction:
    reports: {clause: 2.7.4, due_day: 21}
    service_700: {clause: 2.7.2, percent: 41}
    voip: {clause: 2.3.10, directions: [originating, terminating]}
    audit: {clause: 2.7.5, records_days: 20}

  meet_point:
    sharing: {clause: 2.9.2, fixed_part: billing_percent, per_minute_percent: 50}
    single_bill: {clause: 2.9.1, only: [fga]}
