# Demo accounts for a made-up company. Every password is gatefold-demo, so `gatefold deploy` refuses them.
root:
  name: Demo admin
  password: "$2b$10$xX.AqGrpA95aJnVtFd9Z3OPqOSAh.6zGZUV/7l9mg22wS4RbqhAUa"
alice:
  name: Alice (HR)
  emails: [alice@example.com]
  password: "$2b$10$xbtFGgKO0jhMiPbu9kHZI.rXrLmu4PthsVvK5cBKyaU40Qf3wbyei"
bob:
  name: Bob (engineer)
  emails: [bob@example.com]
  password: "$2b$10$E.2e1Kl6Kl0MPDmGwN5rOe.3Xmorhaj0TKXQhVmIShDJvq/34d082"
carol:
  name: Carol (contractor)
  password: "$2b$10$fq4vDbik12/sTiOLFYxHLOawqROKge/ey3zd2gbKnba5PZDfJEO9C"
dana:
  name: Dana (board)
  emails: [dana@example.com]
  password: "$2b$10$fq4vDbik12/sTiOLFYxHLOawqROKge/ey3zd2gbKnba5PZDfJEO9C"
