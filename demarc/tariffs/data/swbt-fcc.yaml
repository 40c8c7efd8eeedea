# Pages that hold certification and credits only. An account under them needs a company file that
# borrows or writes a `payment` section. They name no holidays, so they borrow a list.
format: 1
id: swbt-fcc
name: Southwestern Bell interstate access (AR, KS, MO, OK, TX)
jurisdiction: interstate
time_zone: America/Chicago
state: MO
borrow: {calendar: snet-fcc}

sections:
  ordering:
    certification: {clause: 2.4.3, interstate_over_percent: 10}
