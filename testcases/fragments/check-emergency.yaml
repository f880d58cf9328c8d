format: 1
fragment: check-emergency
description: The private call must be an emergency, which the device shows by cancelling it.
steps:
  - user: downgrade
  - expect: PRIVATE EMERGENCY CALL CANCEL
    label: cancel
