title: A switched DS1 earns units, and no special access guarantee
tariff:
  extends: swbt-fcc
  borrow: {payment: snet-fcc}
bill_day: 5
start: 2026-01-05
until: 2026-02-05
circuits:
- {id: c1, product: direct-ds1, since: 2024-01-05, monthly: '2880.00'}
events:
- {date: 2026-01-08, do: outage, circuit: c1, from: '2026-01-08 08:00', to: '2026-01-08 12:00'}
expect:
  bills:
    2026-02-05: {outage_credit: '-14.00'}
