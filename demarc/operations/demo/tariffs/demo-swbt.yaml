# For the demo only. Every price and supplied value in this file is made up.
format: 1
id: demo-swbt
name: "Demo: Southwestern Bell interstate credits, with made-up special access prices"
extends: swbt-fcc
borrow: {payment: snet-fcc, notices: snet-fcc, disputes: snet-fcc}
rates:
  - {element: channel-termination, variant: DS1, unit: month, effective: 2015-01-01, rate: 142.00, clause: demo}
  - {element: channel-mileage, variant: DS1, unit: mile-month, effective: 2015-01-01, rate: 11.50, clause: demo}
  - {element: installation, variant: DS1, unit: once, effective: 2015-01-01, rate: 400.00, clause: demo}
  - {element: channel-termination, variant: DS3, unit: month, effective: 2015-01-01, rate: 1180.00, clause: demo}
  - {element: channel-mileage, variant: DS3, unit: mile-month, effective: 2015-01-01, rate: 64.00, clause: demo}
  - {element: installation, variant: DS3, unit: once, effective: 2015-01-01, rate: 900.00, clause: demo}
