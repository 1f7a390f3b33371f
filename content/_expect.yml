# Every build checks these for all possible visitors, and fails if one does not hold.
- nobody outside hr reads hr/**
- nobody outside engineers reads Incident-*
- nobody outside board reads board/**
- anonymous reads Home
- contractors read handbook/Onboarding
- contractors cannot write **
- anonymous cannot write **
