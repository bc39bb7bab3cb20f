"""What an exercise asks about a result: when, how high, how soon. This layer only reads results.

Nothing here samples a grid. A signal is a sum of modes between one onset and the next, so it can be bounded:

    bounds     on an interval, with its derivatives, in balls
    shapes     so its zeros and its peaks on that interval can be isolated
    tracks     interval by interval, through delays and periods
    tails      and for all later time, which proves "never"
    searches   the first time, the last time, the greatest value and the limit

`reading` takes a question's text apart, and `answering` sends it to the file for its kind.
"""
