format: 1
name: Python UE on sockets
profile: mcptt
release: 18
address: 192.0.2.2
user_id: sip:device@example.org
tester: { address: 192.0.2.1 }
group: { id: "sip:fire@example.org", address: 239.255.0.9 }
other_groups:
  - { id: "sip:rescue@example.org", address: 239.255.0.10 }
timers: { MaxDuration: 10min, EmergencyCallCancel: 2min, ImminentPerilCallCancel: 2min, TFP5: 10min }
confirm_mode: true
launch: { command: [python3, -B, sockets.py] }
control: { tcp: "127.0.0.1:18810" }
