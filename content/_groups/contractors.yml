members: [carol]
