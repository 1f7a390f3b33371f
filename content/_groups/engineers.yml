members: [bob]
