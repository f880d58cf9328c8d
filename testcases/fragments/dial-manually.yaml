format: 1
fragment: dial-manually
description: As dial, in manual mode. The caller then waits long enough for a user action.
configure:
  TFP9: { at_least: 1s + 8 * ($allowance + $action_time) }
steps:
  - use: dial
    with: { mode: manual }
