# Section 2 of the tariff: terms, and no rates. It names no holidays, so it borrows a list.
format: 1
id: att-mo
name: Southwestern Bell d/b/a AT&T Missouri, P.S.C. Mo. No. 36
jurisdiction: intrastate
time_zone: America/Chicago
state: MO
borrow: {calendar: spectra-mo}

sections:
  payment:
    billing: {clause: 2.4.1(C), government_in_arrears: true}
    due: {clause: 2.4.1(D), days: 30, or_next_bill_date: true, off_days: stay}
    late_charge:
      clause: 2.4.1(D)(1)
      kind: compound
      rate: 0.000590
      rate_cap: supplied legal_daily_rate
      whole_months: false
    assessment: {clause: 2.4.6, percent: 7.00, products: [ethernet]}
    advance_payment: {clause: 2.4.1(A)}

  notices:
    standard: {clause: 2.1.6(A), days: 30, delivery: [certified]}
    earlier_debt: {clause: 2.1.6(D), days: 5, delivery: [written]}
    refuse_orders: {clause: 2.1.6(A), pending_orders: true}
    refuse_applicant: {clause: 2.1.6(C)}
    interference: {clause: 2.1.5(C)}

  deposits:
    request: {clause: 2.4.1(B), of: anyone, months: 1}
    interest: {clause: 2.4.1(B), rate: 0.09, per: year, least_days: 30}

  disputes:
    documents: {clause: 2.4.1(D)(2), within_business_days: 10}
    interest:
      clause: 2.4.1(D)(2)
      kind: compound
      rate: 0.000590
      rate_cap: supplied legal_daily_rate
      claim_within_days: 130
      counted_from: bill_date

  ordering:
    intake: {clause: 2.1.2(E), business_days: 1}
    certification: {clause: 2.3.15, interstate_over_percent: 10}
    quotation: {clause: 2.4.3, days: 180}
    transfer: {clause: 2.2.1, days: 15}

  minimum_periods:
    # Longer periods are in the product sections; a company's own file adds them as `periods`.
    standard: {clause: 2.4.2, months: 1, charge: rest_or_cost}

  outages:
    floor: {clause: 2.4.4(C), amount: 1.00}
    exclusions: {clause: 2.4.4(C)}
    units:
      - {clause: 2.4.4(B), products: [assumed-minutes], over_seconds: 86400, unit_seconds: 86400, divisor: 30}
      - {clause: 2.4.4(B), products: [directory-assistance], from_seconds: 86400, unit_seconds: 86400, divisor: 30}
      - {clause: 2.4.4(B), products: [frame-relay], from_seconds: 14400, unit_seconds: 14400, divisor: 30}
      - {clause: 2.4.4(B)(1), products: [special], from_seconds: 1800, unit_seconds: 1800, divisor: 1440}
      - clause: 2.4.4(B)(3)(b)
        products: [transport]
        from_seconds: 1800
        unit_seconds: 1800
        divisor: 1440
        free_units: 1
    diverted: {clause: 2.4.4(B)(3), kind: greater, minutes_a_unit: 6.25}
    surrendered: {clause: 2.4.4(E), unit_seconds: 1800, divisor: 1440}

  jurisdiction:
    reports: {clause: 2.3.13, due_day: 16}
    measured: {clause: 2.3.13, else_terminating_percent: 50}
    service_700: {clause: 2.3.13, percent: 17}
    no_calling_number: {clause: 2.3.13, percent: 10, applies: false}
    voip:
      clause: 2.3.16
      directions: [originating]
      on_facilities: true
      lower_rate: true
      company_percent: supplied company_pvu
      company_calls_measured: false
    # From the 2004 sheets. The current sheet keeps the last report: set `keep_last_report`.
    audit:
      clause: 2.3.13(D)-(H)
      records_days: 30
      agreement_days: 30
      default_percent: 50
      keep_last_report: false
      quarters: 2
      back_months: 12
      cost_from_points: 3
      contest_days: 15

  meet_point:
    sharing: {clause: 2.4.5(D), fixed_part: half, first_trunk_percent: 64, further_trunk_percent: 41}
    single_bill: {clause: 2.4.5}
