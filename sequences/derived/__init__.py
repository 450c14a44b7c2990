"""What follows from the definition of a sequence: its series, recurrence and closed form.

The provers argue with these, and the named sequences compute with them where that is quicker.
Nothing here is guessed from terms unless it is then proved. A method that does not apply raises
`Underivable`.
"""
