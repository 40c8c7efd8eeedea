# Cancelled on 2023-05-30, and kept usable as the example with filed rates.
format: 1
id: spectra-mo
name: Spectra d/b/a CenturyLink, P.S.C. Mo. No. 2
jurisdiction: intrastate
time_zone: America/Chicago
state: MO

sections:
  calendar:
    holidays:
      clause: 2.4.1(D)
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
    billing:
      clause: 2.4.1(C)
      elements_in_arrears:
        [tandem-trunk-port, user-transfer, hunt-group, queuing, uniform-call-distribution]
    due: {clause: 2.4.1(D), days: 31, or_next_bill_date: true, off_days: before_or_after}
    late_charge: {clause: 2.4.1(D)(1), kind: monthly, rate: supplied deposit_interest_rate}
    shared_use: {clause: 4.5.9}
    blocking:
      clause: 4.5.2(I)
      order_within_days: 15
      thresholds:
        - {trunks: 1, one_percent: 0.070, half_percent: 0.045}
        - {trunks: 3, one_percent: 0.050, half_percent: 0.035}
        - {trunks: 5, one_percent: 0.040, half_percent: 0.025}
        - {trunks: 7, one_percent: 0.030, half_percent: 0.020}

  notices:
    standard: {clause: 2.1.8(A), days: 30, delivery: [certified]}
    refuse_orders: {clause: 2.1.8(B), pending_orders: false, only_after_repeated_failure: true}

  deposits:
    request: {clause: 2.4.1(A), of: late_or_no_credit, months: 2, spares_clean_successor: true}
    late_history: {clause: 2.4.1(A), months: 12, occasions: 2, business_days: 3, percent: 10}
    interest: {clause: 2.4.1(A), rate: supplied deposit_interest_rate, per: year}
    returned: {clause: 2.4.1(A), after_prompt_months: 12}

  ordering:
    piu: {clause: 3.1.1(B)}
    ordering_charge: {clause: 4.6.1(B)}
    date_change: {clause: 3.2.2(A), most_days: 30, expedite_charge: supplied expedite_charge}
    design_change: {clause: 4.5.2(A)}
    quantity: {clause: 3.2.2}
    cancellation: {clause: 3.2.6, percent: supplied cancellation_percent, writing_within_days: 10}
    not_ready: {clause: 3.2.6(A), days: 30}

  minimum_periods:
    standard: {clause: 3.2.4, months: 0}
    periods:
      - {clause: 3.2.5, products: [special], months: 1}
      - {clause: 3.2.5, products: [trunk], months: 3}

  outages:
    units:
      - clause: 2.4.4(A)
        products: [video]
        from_seconds: 30
        unit_seconds: 300
        divisor: 8640
        daily_divisor: 288
        hourly_divisor: 12
        join_within_seconds: 300
      - clause: 2.4.4(A)
        products: [audio]
        from_seconds: 30
        unit_seconds: 300
        divisor: 8640
        daily_divisor: 288
        join_within_seconds: 300
      - clause: 2.4.4(A)
        products: [special]
        from_seconds: 1800
        unit_seconds: 1800
        divisor: 1440
        rounding: rest
        rest: {from_seconds: 960}

  jurisdiction:
    reports: {clause: 4.3.3(D), due_day: 15, lead_business_days: 15}
    unknown_cap: {clause: 4.3.3(B), percent: 9}
    voip: {clause: 2.3.13, directions: [originating, terminating], flag_over_points: 5}

  meet_point:
    sharing: {clause: "2.7", fixed_part: billing_percent}
    single_bill: {clause: "2.7"}

# As in force from 2013-07-02. Where a later sheet is missing, the last one held stands.
rates:
  - {element: tandem-facility, variant: originating, unit: minute-mile, effective: 2013-07-02, rate: 0.000064, clause: 4.6.2(A)}
  - {element: tandem-facility, variant: terminating third-party office, unit: minute-mile, effective: 2013-07-02, rate: 0.000064, clause: 4.6.2(A)}
  - {element: tandem-facility, variant: terminating own office, unit: minute-mile, effective: 2013-07-02, rate: 0.000064, clause: 4.6.2(A)}
  - {element: tandem-facility, variant: terminating own office, unit: minute-mile, effective: 2017-07-01, rate: 0, clause: 4.6.2(A)}
  - {element: tandem-termination, variant: originating, unit: minute-termination, effective: 2013-07-02, rate: 0.000128, clause: 4.6.2(B)}
  - {element: tandem-termination, variant: terminating third-party office, unit: minute-termination, effective: 2013-07-02, rate: 0.000128, clause: 4.6.2(B)}
  - {element: tandem-termination, variant: terminating own office, unit: minute-termination, effective: 2013-07-02, rate: 0.000128, clause: 4.6.2(B)}
  - {element: tandem-termination, variant: terminating own office, unit: minute-termination, effective: 2017-07-01, rate: 0.000007, clause: 4.6.2(B)}
  - {element: tandem-termination, variant: terminating own office, unit: minute-termination, effective: 2018-07-03, rate: 0, clause: 4.6.2(B)}
  - {element: tandem-switching, variant: originating, unit: minute, effective: 2013-07-02, rate: 0.000611, clause: 4.6.2(C)}
  - {element: tandem-switching, variant: terminating third-party office, unit: minute, effective: 2013-07-02, rate: 0.000611, clause: 4.6.2(C)}
  - {element: tandem-switching, variant: terminating own office, unit: minute, effective: 2013-07-02, rate: 0.000611, clause: 4.6.2(C)}
  - {element: tandem-switching, variant: terminating own office, unit: minute, effective: 2018-07-03, rate: 0, clause: 4.6.2(C)}
  - {element: shared-multiplexing, variant: originating, unit: minute, effective: 2013-07-02, rate: 0.000108, clause: 4.6.2(D)}
  - {element: shared-multiplexing, variant: terminating third-party office, unit: minute, effective: 2013-07-02, rate: 0.000108, clause: 4.6.2(D)}
  - {element: shared-multiplexing, variant: terminating own office, unit: minute, effective: 2013-07-02, rate: 0.000108, clause: 4.6.2(D)}
  - {element: shared-multiplexing, variant: terminating own office, unit: minute, effective: 2017-07-01, rate: 0, clause: 4.6.2(D)}
  - {element: end-office-switching, variant: FGC/FGD originating, unit: minute, effective: 2013-07-02, rate: 0.02800266, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD originating toll-free, unit: minute, effective: 2013-07-02, rate: 0.02800266, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD originating toll-free, unit: minute, effective: 2021-07-01, rate: 0.003393, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD originating toll-free, unit: minute, effective: 2022-07-01, rate: 0.0016965, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD terminating, unit: minute, effective: 2013-07-02, rate: 0.003393, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD terminating, unit: minute, effective: 2014-07-01, issued: 2014-05-01, rate: 0.0023241, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD terminating, unit: minute, effective: 2014-07-01, issued: 2014-06-13, rate: 0.002312, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD terminating, unit: minute, effective: 2015-07-01, rate: 0.0014533, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD terminating, unit: minute, effective: 2016-07-01, rate: 0.0007, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGC/FGD terminating, unit: minute, effective: 2017-07-01, rate: 0, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB originating, unit: minute, effective: 2013-07-02, rate: 0.025478585, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB originating, unit: minute, effective: 2013-07-19, rate: 0.02547585, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB originating, unit: minute, effective: 2021-07-01, rate: withdrawn, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB terminating, unit: minute, effective: 2013-07-02, rate: 0.003393, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB terminating, unit: minute, effective: 2014-07-01, issued: 2014-05-01, rate: 0.0023241, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB terminating, unit: minute, effective: 2014-07-01, issued: 2014-06-13, rate: 0.002312, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB terminating, unit: minute, effective: 2015-07-01, rate: 0.0014533, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB terminating, unit: minute, effective: 2016-07-01, rate: 0.0007, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB terminating, unit: minute, effective: 2017-07-01, rate: 0, clause: 4.6.3(B)}
  - {element: end-office-switching, variant: FGA/FGB terminating, unit: minute, effective: 2021-07-01, rate: withdrawn, clause: 4.6.3(B)}
  - {element: interconnection, variant: originating, unit: minute, effective: 2013-07-02, rate: 0.018883, clause: 4.6.3(D)}
  - {element: interconnection, variant: terminating, unit: minute, effective: 2013-07-02, rate: 0, clause: 4.6.3(D)}
  - {element: toll-free-query, variant: basic, unit: query, effective: 2013-07-02, rate: 0.00994629, clause: 4.6.3(A)}
  - {element: toll-free-query, variant: basic, unit: query, effective: 2021-07-01, rate: 0.004248, clause: 4.6.3(A)}
  - {element: toll-free-query, variant: basic, unit: query, effective: 2022-07-01, rate: 0.002224, clause: 4.6.3(A)}
  - {element: toll-free-query, variant: premium, unit: query, effective: 2013-07-02, rate: 0.00994704, clause: 4.6.3(A)}
  - {element: toll-free-query, variant: premium, unit: query, effective: 2021-07-01, rate: 0, clause: 4.6.3(A)}
  - {element: network-blocking, variant: FGD, unit: blocked call, effective: 2013-07-02, rate: 0.018, clause: 4.6.2(G)}
  - {element: network-blocking, variant: FGD, unit: blocked call, effective: 2017-07-01, rate: 0.009, clause: 4.6.2(G)}
  - {element: tandem-trunk-port, variant: voice grade, unit: channel-month, effective: 2013-07-02, rate: 16.77, clause: 4.6.2(E)}
  - {element: tandem-trunk-port, variant: DS1, unit: channel-month, effective: 2013-07-02, rate: 7.89, clause: 4.6.2(E)}
  - {element: direct-facility, variant: voice grade, unit: mile-month, effective: 2013-07-02, rate: 1.25, clause: 4.6.2(H)}
  - {element: direct-termination, variant: voice grade, unit: termination-month, effective: 2013-07-02, rate: 7.99, clause: 4.6.2(H)}
  - {element: direct-facility, variant: DS1, unit: mile-month, effective: 2013-07-02, rate: 7.15, clause: 4.6.2(H)}
  - {element: direct-termination, variant: DS1, unit: termination-month, effective: 2013-07-02, rate: 4.66, clause: 4.6.2(H)}
  - {element: direct-facility, variant: DS3, unit: mile-month, effective: 2013-07-02, rate: 49.15, clause: 4.6.2(H)}
  - {element: direct-termination, variant: DS3, unit: termination-month, effective: 2013-07-02, rate: 185.80, clause: 4.6.2(H)}
  - {element: entrance-facility, variant: 2-wire, unit: month, effective: 2013-07-02, rate: 18.30, clause: 4.6.2(J)}
  - {element: entrance-installation, variant: 2-wire, unit: once, effective: 2013-07-02, rate: 174.80, clause: 4.6.2(J)}
  - {element: entrance-facility, variant: 4-wire, unit: month, effective: 2013-07-02, rate: 27.70, clause: 4.6.2(J)}
  - {element: entrance-installation, variant: 4-wire, unit: once, effective: 2013-07-02, rate: 174.80, clause: 4.6.2(J)}
  - {element: entrance-facility, variant: DS1, unit: month, effective: 2013-07-02, rate: 68.05, clause: 4.6.2(K)}
  - {element: entrance-installation, variant: DS1, unit: once, effective: 2013-07-02, rate: 237.15, clause: 4.6.2(K)}
  - {element: entrance-facility, variant: DS3, unit: month, effective: 2013-07-02, rate: 782.60, clause: 4.6.2(L)}
  - {element: entrance-installation, variant: DS3, unit: once, effective: 2013-07-02, rate: 518.25, clause: 4.6.2(L)}
  - {element: multiplexing, variant: DS1 to voice, unit: month, effective: 2013-07-02, rate: 72.00, clause: 4.6.2(M)}
  - {element: multiplexing, variant: DS3 to DS1, unit: month, effective: 2013-07-02, rate: 168.05, clause: 4.6.2(M)}
  - {element: ani, unit: attempt, effective: 2013-07-02, rate: 0.00014257, clause: 4.6.3(F)}
  - {element: user-transfer, unit: line-month, effective: 2013-07-02, rate: 1.50, clause: 4.6.3(G)}
  - {element: hunt-group, unit: line-month, effective: 2013-07-02, rate: 0.05, clause: 4.6.3(H)}
  - {element: queuing, unit: group-month, effective: 2013-07-02, rate: 15.26, clause: 4.6.3(I)}
  - {element: uniform-call-distribution, unit: line-month, effective: 2013-07-02, rate: 5.08, clause: 4.6.3(J)}
  - {element: trunk-activation, unit: order, effective: 2013-07-02, rate: 279.06, clause: 4.6.1(A)}
  - {element: ordering, variant: initial, unit: order, effective: 2013-07-02, rate: 82.00, clause: 4.6.1(B)}
  - {element: ordering, variant: subsequent, unit: order, effective: 2013-07-02, rate: 82.00, clause: 4.6.1(B)}
  - {element: design-change, unit: occurrence, effective: 2013-07-02, rate: 35.00, clause: 4.6.1(C)}
  - {element: nxx-500-translation, unit: order-end office, effective: 2013-07-02, rate: 82.00, clause: 4.6.1(D)}
  - {element: service-date-change, unit: occurrence, effective: 2013-07-02, rate: 64.95, clause: 3.2.2(A)}
