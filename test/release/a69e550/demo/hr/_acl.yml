read: [hr]
write: [hr]
