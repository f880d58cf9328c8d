format: 1
fragment: mbms-peril-to-emergency
description: After mbms-raise to an imminent peril, the call becomes an emergency. A modify is due only if the device file gives two different ARPs.
steps:
  - let: { differ: $emergency_arp != absent and $imminent_peril_arp != absent and $emergency_arp != $imminent_peril_arp }
  - let: { raised: $current_arp }
  - user: upgrade
    call_type: emergency
  - expect: GAR MODIFY
    when: $differ
    ies: { arp: $emergency_arp }
  - expect: GAR MODIFY
    when: not $differ
    optional: true
    ies: { arp: { stronger_than: $raised } }
  - expect: nothing
    for: 200ms
