# For the demo only. Every price and supplied value in this file is made up.
format: 1
id: demo-spectra
name: "Demo: Spectra terms and switched rates, with made-up special access prices"
extends: spectra-mo
supplied:
  deposit_interest_rate: 0.06
  cancellation_percent: 50
  expedite_charge: 300.00
rates:
  - {element: channel-termination, variant: DS1, unit: month, effective: 2015-01-01, rate: 142.00, clause: demo}
  - {element: channel-mileage, variant: DS1, unit: mile-month, effective: 2015-01-01, rate: 11.50, clause: demo}
  - {element: installation, variant: DS1, unit: once, effective: 2015-01-01, rate: 400.00, clause: demo}
