format: 1
fragment: mbms-raise
description: The call is upgraded, and the bearer gets the configured ARP, or else any that is stronger than the normal one.
parameters: { call_type: emergency, configured: $emergency_arp }
steps:
  - user: upgrade
    call_type: $call_type
  - expect: GAR MODIFY
    when: $configured == absent
    ies: { arp: { stronger_than: $normal_arp } }
  - expect: GAR MODIFY
    when: $configured != absent
    ies: { arp: $configured }
  - expect: nothing
    for: 200ms
