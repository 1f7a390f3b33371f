# Customers read the product guide.
read: everyone
