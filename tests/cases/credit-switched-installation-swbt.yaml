title: A late entrance facility earns no credit where only special access does
tariff:
  extends: swbt-fcc
  borrow: {payment: snet-fcc}
bill_day: 5
start: 2026-01-05
until: 2026-02-05
events:
- {date: 2026-01-06, do: order, id: o1, product: ds1, service_date: 2026-01-20, monthly: '600.00', installation: '500.00', interstate_percent: 10}
- {date: 2026-01-06, do: order, id: o2, product: entrance-ds1, service_date: 2026-01-20, monthly: '300.00', installation: '10.00'}
- {date: 2026-01-07, do: confirm, order: o2}
- {date: 2026-01-25, do: complete, order: o2}
expect:
  refused: [1]
  bills:
    2026-02-05: {installation_credit: '0.00'}
