members: [dana]
