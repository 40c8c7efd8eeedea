title: Under a tariff with no plans, an order for one is month to month
tariff: att-mo
bill_day: 5
start: 2026-01-05
until: 2026-02-05
events:
- {date: 2026-01-06, do: order, id: o1, product: ds1, service_date: 2026-01-20, monthly: '600.00', installation: '500.00', term_years: 3}
- {date: 2026-01-07, do: confirm, order: o1}
- {date: 2026-01-20, do: complete, order: o1}
expect:
  bills:
    2026-02-05: {recurring: '920.00'}
