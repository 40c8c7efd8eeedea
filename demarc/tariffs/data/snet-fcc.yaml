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
