"""How work is run, bounded and stopped. There is no mathematics here.

`limits` lists what is refused, and `budget` times optional work. `processes` starts a second
process, which `lifeline` ties to this one; on it `isolation` runs what must be stoppable, and
`second_core` long arithmetic. `workers` shares ranges out on a user's executor. `user_code` and
`renewal` notice when a user's Python function has changed. `progress` reports, and `recursion`
spares the call stack.
"""
