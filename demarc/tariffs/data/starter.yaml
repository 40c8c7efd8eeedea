# A company's own tariff. Check it with `demarc tariff check FILE`, or upload it in the admin.
# Every figure and clause below is an example: replace each with your own.
format: 1
id: my-tariff                    # Small letters, digits and dashes. It never changes.
name: My Telephone Company, Access Tariff No. 1
jurisdiction: intrastate         # Or interstate.
time_zone: America/Chicago
state: MO

# To start from another tariff and change only what differs:
# extends: spectra-mo

# Whole sections that are the same as another tariff's.
borrow: {calendar: spectra-mo}

# Values that a rule leaves open by writing `supplied <name>`. One can be dated:
#   name: [{effective: 2026-01-01, value: 0.05}, {effective: 2027-01-01, value: 0.06}]
supplied:
  deposit_interest_rate: 0.05

sections:
  payment:                       # The one section that an account needs.
    billing: {clause: 2.4.1(B)}
    due:
      clause: 2.4.1(C)
      days: 30
      or_next_bill_date: true    # Whichever is earlier.
      off_days: after            # When that is no business day: stay, after or before_or_after.
    late_charge:
      clause: 2.4.1(D)
      kind: simple               # simple and compound take a daily rate; monthly, a yearly one.
      rate: 0.000407

  notices:
    standard: {clause: 2.1.8, days: 30, delivery: [certified]}
    refuse_orders: {clause: 2.1.8}

  deposits:
    request: {clause: 2.4.1(A), of: anyone, months: 2}
    interest: {clause: 2.4.1(A), rate: supplied deposit_interest_rate, per: year}

  minimum_periods:
    standard: {clause: 2.4.2, months: 1}

# One row for each sheet. A new price is a new row with a later effective date. Rates can also
# come from a spreadsheet, and a circuit with a contract price needs none.
rates:
  - {element: channel-termination, variant: DS1, unit: month, effective: 2020-01-01, rate: 100.00, clause: 7.5(A)}
  - {element: channel-mileage, variant: DS1, unit: mile-month, effective: 2020-01-01, rate: 10.00, clause: 7.5(B)}
  - {element: installation, variant: DS1, unit: once, effective: 2020-01-01, rate: 250.00, clause: 7.5(C)}
