"""From standing volume to what fell: damage, the shared factor, receipts and the budget.

The three stages give V, the volume that stood on a piece of ground. Its loss is F × d × V, where d
is the share that fell and F is a factor that all ground shares. Every figure is a row that adds up
such pieces: a polygon, a group, a lot, or what is left. A receipt is a row that was observed.

    ground.py         the pieces, the rows over them, and what the plots alone say of each row
    damage.py         how the errors of the shares d add up in a row
    receipts.py       how observed rows change every other row; read this one first
    components.py     what they say of the nodes and of F
    finished_lots.py  what a lot's own receipt says beyond that
    product.py        the distribution of a product F × d × V
    parts.py          species and value, which follow the whole
    posterior.py      the one object that puts these together, and that everything else asks
"""
