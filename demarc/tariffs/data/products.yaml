# The products that every tariff starts with. A tariff file adds or changes them under `products`.
# `interval` is the standard interval in business days: a house figure, not a filed one.

ds1:
  name: DS1 special access
  access: special
  kilobits: 1544
  channels: 24
  interval: 6
  shared_with: [entrance-ds1, direct-ds1]
  monthly:
    - {element: channel-termination, variant: DS1, quantity: 2}
    - {element: channel-mileage, variant: DS1, per_mile: true}
  installation:
    - {element: installation, variant: DS1}

ds3:
  name: DS3 special access
  access: special
  kilobits: 44736
  channels: 672
  interval: 15
  shared_with: [entrance-ds3, direct-ds3]
  monthly:
    - {element: channel-termination, variant: DS3, quantity: 2}
    - {element: channel-mileage, variant: DS3, per_mile: true}
  installation:
    - {element: installation, variant: DS3}

fractional-ds1:
  name: Fractional DS1
  access: special
  kilobits: 384
  channels: 6
  interval: 6
  monthly:
    - {element: channel-termination, variant: fractional DS1, quantity: 2}
    - {element: channel-mileage, variant: fractional DS1, per_mile: true}
  installation:
    - {element: installation, variant: fractional DS1}

dds:
  name: Digital data (DDS)
  access: special
  kilobits: 56
  interval: 10
  monthly:
    - {element: channel-termination, variant: DDS, quantity: 2}
    - {element: channel-mileage, variant: DDS, per_mile: true}
  installation:
    - {element: installation, variant: DDS}

voice-grade:
  name: Voice grade
  access: special
  kilobits: 10
  interval: 10
  monthly:
    - {element: channel-termination, variant: voice grade, quantity: 2}
    - {element: channel-mileage, variant: voice grade, per_mile: true}
  installation:
    - {element: installation, variant: voice grade}

access-advantage-plus:
  name: Access Advantage Plus
  access: special
  kilobits: 1544
  channels: 24
  interval: 10
  monthly:
    - {element: channel-termination, variant: Access Advantage Plus, quantity: 2}
    - {element: channel-mileage, variant: Access Advantage Plus, per_mile: true}
  installation:
    - {element: installation, variant: Access Advantage Plus}

metallic:
  name: Metallic
  access: special
  interval: 10
  monthly:
    - {element: channel-termination, variant: metallic, quantity: 2}
    - {element: channel-mileage, variant: metallic, per_mile: true}
  installation:
    - {element: installation, variant: metallic}

telegraph:
  name: Telegraph
  access: special
  interval: 10
  monthly:
    - {element: channel-termination, variant: telegraph, quantity: 2}
    - {element: channel-mileage, variant: telegraph, per_mile: true}
  installation:
    - {element: installation, variant: telegraph}

audio:
  name: Program audio
  access: special
  tags: [broadcast]
  interval: 10
  monthly:
    - {element: channel-termination, variant: audio, quantity: 2}
    - {element: channel-mileage, variant: audio, per_mile: true}
  installation:
    - {element: installation, variant: audio}

video:
  name: Video
  access: special
  tags: [broadcast]
  interval: 10
  monthly:
    - {element: channel-termination, variant: video, quantity: 2}
    - {element: channel-mileage, variant: video, per_mile: true}
  installation:
    - {element: installation, variant: video}

frame-relay:
  name: Frame Relay
  access: special
  kilobits: 1544
  interval: 10
  monthly:
    - {element: channel-termination, variant: Frame Relay, quantity: 2}
    - {element: channel-mileage, variant: Frame Relay, per_mile: true}
  installation:
    - {element: installation, variant: Frame Relay}

switched-ethernet:
  name: Switched Ethernet
  access: special
  tags: [ethernet]
  kilobits: 100000
  interval: 20
  monthly:
    - {element: channel-termination, variant: Switched Ethernet, quantity: 2}
    - {element: channel-mileage, variant: Switched Ethernet, per_mile: true}
  installation:
    - {element: installation, variant: Switched Ethernet}

dedicated-ethernet:
  name: Dedicated Ethernet
  access: special
  tags: [ethernet]
  kilobits: 1000000
  interval: 20
  monthly:
    - {element: channel-termination, variant: Dedicated Ethernet, quantity: 2}
    - {element: channel-mileage, variant: Dedicated Ethernet, per_mile: true}
  installation:
    - {element: installation, variant: Dedicated Ethernet}

daily-audio:
  name: Program audio, by the day
  access: special
  tags: [daily-rated, audio, broadcast]
  interval: 1

daily-video:
  name: Video, by the day
  access: special
  tags: [daily-rated, video, broadcast]
  interval: 1

entrance-2-wire:
  name: 2-wire entrance facility
  access: switched
  tags: [voice-grade, entrance, transport]
  kilobits: 10
  interval: 10
  monthly:
    - {element: entrance-facility, variant: 2-wire}
  installation:
    - {element: entrance-installation, variant: 2-wire}

entrance-4-wire:
  name: 4-wire entrance facility
  access: switched
  tags: [voice-grade, entrance, transport]
  kilobits: 10
  interval: 10
  monthly:
    - {element: entrance-facility, variant: 4-wire}
  installation:
    - {element: entrance-installation, variant: 4-wire}

entrance-ds1:
  name: DS1 entrance facility
  access: switched
  tags: [ds1, entrance, transport]
  kilobits: 1544
  channels: 24
  interval: 6
  monthly:
    - {element: entrance-facility, variant: DS1}
  installation:
    - {element: entrance-installation, variant: DS1}

entrance-ds3:
  name: DS3 entrance facility
  access: switched
  tags: [ds3, entrance, transport]
  kilobits: 44736
  channels: 672
  interval: 15
  monthly:
    - {element: entrance-facility, variant: DS3}
  installation:
    - {element: entrance-installation, variant: DS3}

direct-voice-grade:
  name: Voice grade direct-trunked transport
  access: switched
  tags: [voice-grade, direct, transport]
  kilobits: 10
  interval: 10
  monthly:
    - {element: direct-facility, variant: voice grade, per_mile: true}
    - {element: direct-termination, variant: voice grade, quantity: 2}

direct-ds1:
  name: DS1 direct-trunked transport
  access: switched
  tags: [ds1, direct, transport]
  kilobits: 1544
  channels: 24
  interval: 6
  monthly:
    - {element: direct-facility, variant: DS1, per_mile: true}
    - {element: direct-termination, variant: DS1, quantity: 2}

direct-ds3:
  name: DS3 direct-trunked transport
  access: switched
  tags: [ds3, direct, transport]
  kilobits: 44736
  channels: 672
  interval: 15
  monthly:
    - {element: direct-facility, variant: DS3, per_mile: true}
    - {element: direct-termination, variant: DS3, quantity: 2}

fgd-trunk:
  name: Feature Group D trunk
  access: switched
  tags: [fgd, trunk]
  interval: 10
  installation:
    - {element: trunk-installation}
  per_order:
    - {element: trunk-activation}

fgd-tandem-trunk:
  name: Feature Group D tandem trunk
  access: switched
  tags: [fgd, trunk, tandem-trunk]
  interval: 10
  monthly:
    - {element: tandem-trunk-port, variant: DS1}
  installation:
    - {element: trunk-installation}
  per_order:
    - {element: trunk-activation}

fgb-trunk:
  name: Feature Group B trunk
  access: switched
  tags: [fgb, trunk]
  interval: 10
  installation:
    - {element: trunk-installation}
  per_order:
    - {element: trunk-activation}

fga-line:
  name: Feature Group A line
  access: switched
  tags: [fga, trunk]
  interval: 10
  installation:
    - {element: trunk-installation}
  per_order:
    - {element: trunk-activation}

service-code:
  name: 500, 800 or 900 access
  access: switched
  interval: 10

assumed-minutes:
  name: Switched access at assumed minutes
  access: switched
  interval: 10
  monthly:
    - {element: assumed-minutes}

directory-assistance:
  name: Directory assistance
  access: switched
  interval: 10
  monthly:
    - {element: directory-assistance}
