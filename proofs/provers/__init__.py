"""The provers of users' claims: one module and one entry point each."""
